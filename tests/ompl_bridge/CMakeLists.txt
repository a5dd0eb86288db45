if(NOT TARGET bevel_ompl)
  return()
endif()
enable_language(CXX)

if(BEVEL_SANITIZE)
  add_compile_definitions(BEVEL_SANITIZED)
endif()

file(GLOB tests CONFIGURE_DEPENDS test_*.cpp)
add_custom_target(test_ompl_bridge)
foreach(source IN LISTS tests)
  get_filename_component(name ${source} NAME_WE)
  string(REGEX REPLACE "^test_" "" name ${name})
  set(program test_ompl_bridge_${name})
  add_executable(${program} ${source})
  add_dependencies(test_ompl_bridge ${program})
  set_target_properties(${program} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_compile_options(${program} PRIVATE -O0) # OMPL's headers take twice as long optimised
  target_link_libraries(${program} PRIVATE bevel_test_support bevel_ompl)
  string(REGEX MATCH "threads" threads ${name})
  bevel_add_test(ompl_bridge.${name} COMMAND ${program} LABELS ompl_bridge ${threads})
endforeach()
