bevel_add_c_tests(golden bevel_surface_helpers)
target_compile_definitions(test_golden_hashes PRIVATE
  GOLDEN_HASHES="${CMAKE_CURRENT_SOURCE_DIR}/hashes.txt")

add_custom_target(new-golden COMMAND test_golden_hashes --write
  COMMENT "Recording the hashes of today's plans and bounds")
