<library path="bevel_moveit">
  <class name="bevel_moveit/BevelPlanner" type="bevel::plugin::PlannerManager"
         base_class_type="planning_interface::PlannerManager">
    <description>Plans for a steerable needle whose tip is one floating joint.</description>
  </class>
</library>
