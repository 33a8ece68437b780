"""The formula language: its syntax, its values and operators, and how a formula becomes a Python function."""
