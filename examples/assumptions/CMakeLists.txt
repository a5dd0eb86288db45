# Copy this folder into your project to keep the optimality theorem's assumptions, and its
# guarantee, under test.
cmake_minimum_required(VERSION 3.22)
project(MyAssumptions LANGUAGES C)
if(NOT TARGET Bevel::bevel)
  find_package(Bevel REQUIRED)
endif()

enable_testing()
foreach(name my_assumptions my_guarantee)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE Bevel::bevel m)
  add_test(NAME examples.${name} COMMAND ${name})
endforeach()
