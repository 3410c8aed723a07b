"""Laws and programs: the lift and its exact derivatives."""
