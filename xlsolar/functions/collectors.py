"""Real collectors."""
