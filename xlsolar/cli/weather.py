"""The commands weather."""
