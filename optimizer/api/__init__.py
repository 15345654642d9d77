"""What `import gearfront` offers. The commands call the same functions."""
