"""Sun position."""
