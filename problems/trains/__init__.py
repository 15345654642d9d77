"""Sets and shafts: the catalogue, assembly, speeds, power flow, mass and inertia."""
