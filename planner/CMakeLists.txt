file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(bevel_planner_objects OBJECT ${sources})
target_include_directories(bevel_planner_objects PUBLIC ${PROJECT_SOURCE_DIR})

# Only these files may use instructions that the processor might lack; they are chosen at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(kernels/avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(bound/kernels/avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
endif()

# For tests that reach inside the planner.
add_library(bevel_planner STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:bevel_planner_objects>)
target_include_directories(bevel_planner PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bevel_planner PUBLIC m Threads::Threads)

# Nothing reads the processor's exception flags, and with this GCC vectorises loops that compare.
set_source_files_properties(task/goal_estimate.c reach/shells.c
  PROPERTIES COMPILE_OPTIONS -fno-trapping-math)
