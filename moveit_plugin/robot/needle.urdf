<?xml version="1.0"?>
<!-- A needle's tip, 2 mm wide. It is inserted along its own +z, and bends toward its own +x. -->
<robot name="needle">
  <link name="tip">
    <visual>
      <origin xyz="0 0 -0.002"/>
      <geometry><cylinder radius="0.001" length="0.004"/></geometry>
    </visual>
    <collision>
      <geometry><sphere radius="0.001"/></geometry>
    </collision>
  </link>
</robot>
