# The planted plans are those of the lower bound's tests.
bevel_add_c_tests(reach bevel_bound_helpers)
