"""The commands recalc and check."""
