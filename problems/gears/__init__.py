"""One mesh: geometry, strength, friction, stiffness, materials and standard series."""
