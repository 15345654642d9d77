"""Plots of fronts and runs."""
