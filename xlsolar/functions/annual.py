"""A year's yield."""
