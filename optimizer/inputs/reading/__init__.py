"""Reading bytes, text, numbers, grids and tables of keys, whatever they mean."""
