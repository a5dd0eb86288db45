<?xml version="1.0"?>
<package format="3">
  <name>bevel_moveit</name>
  <version>1.1.0</version>
  <description>Bevel as a MoveIt planner plugin. Research software, not a medical device.</description>
  <!-- The format demands an address. The project has none, so this one is reserved as invalid. -->
  <maintainer email="maintainers@bevel.invalid">The Bevel developers</maintainer>
  <license>MIT</license>

  <buildtool_depend condition="$ROS_VERSION == 1">catkin</buildtool_depend>
  <buildtool_depend condition="$ROS_VERSION == 2">ament_cmake</buildtool_depend>
  <buildtool_depend>pkg-config</buildtool_depend>
  <depend>moveit_core</depend>
  <depend>pluginlib</depend>
  <depend condition="$ROS_VERSION == 1">roscpp</depend>
  <depend condition="$ROS_VERSION == 2">rclcpp</depend>
  <depend>libccd-dev</depend>
  <depend>libjansson-dev</depend>
  <depend>bzip2</depend>
  <!-- `tools/setup build` installs the readers' other libraries: nifti_clib, teem and ISA-L. -->

  <export>
    <build_type condition="$ROS_VERSION == 1">catkin</build_type>
    <build_type condition="$ROS_VERSION == 2">ament_cmake</build_type>
    <moveit_core plugin="${prefix}/moveit1_plugin.xml"/>
  </export>
</package>
