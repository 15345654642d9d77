"""What drives a gearbox and what it drives: motors, motion cycles and logs."""
