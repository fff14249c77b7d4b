"""A planner's own distance and duration matrices."""
