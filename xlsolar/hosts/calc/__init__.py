"""LibreOffice Calc: Basic functions call an extension, which asks a child process of our Python.

Basic gives the functions their bare names, so the same file suits Calc and Excel.
"""
