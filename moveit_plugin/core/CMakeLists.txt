# The plugin's logic, which needs no ROS. Both the ROS package and the tests add this folder.
get_filename_component(root ${CMAKE_CURRENT_SOURCE_DIR} REALPATH)
get_filename_component(root ${root}/../.. ABSOLUTE)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(bevel_moveit_core STATIC ${sources} ${root}/ompl_bridge/geometry.cpp)
set_target_properties(bevel_moveit_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(bevel_moveit_core PUBLIC cxx_std_17)
target_include_directories(bevel_moveit_core PUBLIC ${root})
target_link_libraries(bevel_moveit_core PUBLIC Bevel::scene_static)
