set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

foreach(name first_plan replan robot_loop)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE Bevel::bevel)
  bevel_add_test(examples.${name} COMMAND ${name} LABELS examples)
endforeach()

add_subdirectory(assumptions)

if(TARGET Bevel::scene)
  add_executable(plan_file plan_file.c)
  target_link_libraries(plan_file PRIVATE Bevel::scene)
  bevel_add_test(examples.plan_file LABELS examples
    COMMAND plan_file ${CMAKE_CURRENT_SOURCE_DIR}/ball.json ball-results.json)
  set_tests_properties(examples.plan_file PROPERTIES FAIL_REGULAR_EXPRESSION "not_found|infeasible")
endif()

if(TARGET Bevel::ompl)
  add_subdirectory(ompl)
endif()
