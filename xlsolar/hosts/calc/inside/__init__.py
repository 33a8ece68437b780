"""The code that is copied into the extension.

It runs in LibreOffice's own Python, which may be as old as 3.8, and can import neither xlsolar nor numpy.
"""
