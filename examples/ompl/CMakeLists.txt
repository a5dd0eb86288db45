if(NOT TARGET Bevel::ompl)
  return()
endif()
enable_language(CXX)

add_executable(example_ompl_benchmark benchmark.cpp)
target_link_libraries(example_ompl_benchmark PRIVATE Bevel::ompl)
target_compile_options(example_ompl_benchmark PRIVATE -O0) # it compiles in half the time
set_target_properties(example_ompl_benchmark PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples/bin)
bevel_add_test(examples.ompl_benchmark LABELS examples ompl_bridge
  COMMAND example_ompl_benchmark ${CMAKE_CURRENT_BINARY_DIR}/needle.log)
