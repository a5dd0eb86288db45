bevel_add_c_tests(steering bevel_static)

if(TARGET bevel_cli AND BEVEL_PYTHON)
  bevel_add_test(steering.commands LABELS steering
    COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_commands.py $<TARGET_FILE:bevel_cli> Steering)
  if(NOT BEVEL_SANITIZE AND NOT BEVEL_COVERAGE AND NOT CMAKE_CROSSCOMPILING)
    bevel_add_test(steering.tutorial LABELS steering
      COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_commands.py $<TARGET_FILE:bevel_cli> Tutorial)
  endif()
endif()
