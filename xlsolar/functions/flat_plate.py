"""Flat-plate top loss."""
