if(NOT TARGET bevel_bench OR NOT TARGET bevel_cli)
  return()
endif()

foreach(name command figures suite)
  bevel_add_test(benchmarks.${name} LABELS benchmarks
    COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py
            $<TARGET_FILE:bevel_bench> $<TARGET_FILE:bevel_cli>)
endforeach()
