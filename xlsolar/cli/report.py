"""The commands report."""
