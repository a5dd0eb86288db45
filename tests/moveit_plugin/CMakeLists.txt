# The plugin needs no OMPL, but the builds that leave OMPL out are those that want no C++.
if(NOT TARGET bevel_ompl OR NOT TARGET bevel_scene)
  return()
endif()
enable_language(CXX)

add_compile_options(-O0) # the time goes in libbevel, and this halves the compiler's
if(BEVEL_SANITIZE)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()
add_subdirectory(${PROJECT_SOURCE_DIR}/moveit_plugin/core core)

add_executable(test_moveit_plugin test_plugin.cpp)
set_target_properties(test_moveit_plugin PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(test_moveit_plugin PRIVATE bevel_test_support bevel_moveit_core)
foreach(part goals scenes insertions refusals)
  bevel_add_test(moveit_plugin.${part} COMMAND test_moveit_plugin ${part} LABELS moveit_plugin)
endforeach()
bevel_add_test(moveit_plugin.threads COMMAND test_moveit_plugin threads LABELS moveit_plugin threads)
