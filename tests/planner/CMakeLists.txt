bevel_add_c_tests(planner bevel_static)
bevel_add_test(planner.headers LABELS planner
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/headers.sh ${CMAKE_C_COMPILER} ${PROJECT_SOURCE_DIR})
bevel_add_test(planner.layers LABELS planner
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh ${PROJECT_SOURCE_DIR})
