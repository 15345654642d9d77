"""A gearbox as solids: STEP, STL and 3MF, the parts list, and each gear's data for a drawing."""
