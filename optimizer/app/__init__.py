"""`gearfront app`: a local page that goes from a form to the parts of a gearbox."""
