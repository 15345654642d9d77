"""Choosing from a front: ranking, filtering and comparing; saved runs; a row as a design."""
