"""Exact search, NSGA-II, the archive and the workers."""
