"""The whole gearbox around the gears: bearings, shafts, carrier, housing, drag, heat and play."""
