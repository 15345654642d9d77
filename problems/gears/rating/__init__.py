"""Rating one mesh: `interface` says what a method is, and `methods` lists them."""
