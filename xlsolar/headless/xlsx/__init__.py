"""The .xlsx and .xlsm file format: reading it safely, and changing no more of it than is needed."""
