"""Pitting and root strength to ISO 6336, method B."""
