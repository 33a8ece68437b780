"""Excel for Windows: an add-in whose VBA calls Python through the DLL and COM server of xlwings."""
