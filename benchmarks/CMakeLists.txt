if(NOT TARGET bevel_scene)
  message(STATUS "Bevel: leaving out the benchmarks (BEVEL_WITH_SCENE is off)")
  return()
endif()

add_executable(bevel_replan replan/main.c)
set_target_properties(bevel_replan PROPERTIES OUTPUT_NAME bevel-replan-benchmark)
target_link_libraries(bevel_replan PRIVATE bevel bevel_scene m)

if(NOT TARGET bevel_ompl)
  return()
endif()
enable_language(CXX)

if(BEVEL_SANITIZE)
  # Instrumented C++ is slow to optimise, and OMPL's headers to read again for each file.
  add_compile_options(-O0)
  set(CMAKE_UNITY_BUILD ON)
endif()

file(GLOB harness CONFIGURE_DEPENDS harness/*.cpp)
add_executable(bevel_bench ${harness})
set_target_properties(bevel_bench PROPERTIES OUTPUT_NAME bevel-benchmark)
target_include_directories(bevel_bench PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bevel_bench PRIVATE bevel_ompl bevel_scene)

add_executable(bevel_overhead EXCLUDE_FROM_ALL overhead/main.cpp)
set_target_properties(bevel_overhead PROPERTIES OUTPUT_NAME bevel-ompl-overhead)
target_include_directories(bevel_overhead PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bevel_overhead PRIVATE bevel_ompl bevel_scene)
