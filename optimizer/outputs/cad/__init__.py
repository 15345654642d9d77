"""Gear outlines as DXF and SVG."""
