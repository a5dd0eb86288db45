bevel_add_c_tests(search bevel_planner)
# So that it can seed a fault in the formula for d_sim.
target_link_options(test_search_invariants PRIVATE LINKER:--wrap=bv_resolution_of)
