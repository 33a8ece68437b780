"""How much of a trough's reflected light reaches its tube. docs/optics.md gives the methods and conventions."""
