"""The commands eval and functions."""
