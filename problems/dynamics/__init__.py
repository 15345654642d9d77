"""Springs and masses: modes, coupling and forced response."""
