include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  include(${CMAKE_CURRENT_SOURCE_DIR}/HostOmpl.cmake)
endif()
if(NOT TARGET Bevel::host_ompl)
  message(STATUS "Bevel: leaving out the OMPL planner and the benchmarks "
                 "(they need a C++17 compiler and OMPL 1.5 or later: libompl-dev, with Boost)")
  return()
endif()
message(STATUS "Bevel: building the OMPL planner against OMPL ${OMPL_VERSION}")

# Static, because it is tied to one build of OMPL and promises no binary interface.
file(GLOB sources CONFIGURE_DEPENDS *.cpp rivals/*.cpp)
add_library(bevel_ompl STATIC ${sources})
add_library(Bevel::ompl ALIAS bevel_ompl)
set_target_properties(bevel_ompl PROPERTIES EXPORT_NAME ompl)
target_compile_features(bevel_ompl PUBLIC cxx_std_17)
target_include_directories(bevel_ompl
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bevel_ompl PUBLIC bevel Bevel::host_ompl)
if(BEVEL_SANITIZE OR BEVEL_OMPL_QUICK_BUILD)
  # For tests: C++ is slow to optimise, and OMPL's headers to read again for each file.
  target_compile_options(bevel_ompl PRIVATE -O0)
  set_target_properties(bevel_ompl PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
