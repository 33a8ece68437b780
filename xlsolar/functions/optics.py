"""Optics of a real trough."""
