"""Plastic gears to VDI 2736-2:2014."""
