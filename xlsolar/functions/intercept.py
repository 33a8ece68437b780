"""The intercept factor."""
