<?xml version="1.0"?>
<package format="3">
  <name>bevel</name>
  <version>1.1.0</version>
  <description>Motion planner for steerable needles. Research software, not a medical device.</description>
  <!-- The format demands an address. The project has none, so this one is reserved as invalid. -->
  <maintainer email="maintainers@bevel.invalid">The Bevel developers</maintainer>
  <license>MIT</license>

  <buildtool_depend>cmake</buildtool_depend>
  <buildtool_depend>pkg-config</buildtool_depend>
  <depend>libccd-dev</depend>
  <depend>libjansson-dev</depend>
  <depend>ompl</depend>
  <depend>bzip2</depend>
  <!-- `tools/setup build` installs the readers' other libraries, such as nifti_clib and teem. -->

  <export>
    <build_type>cmake</build_type>
  </export>
</package>
