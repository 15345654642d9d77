"""Tables, plots, the report and CAD outlines."""
