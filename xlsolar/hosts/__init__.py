"""The spreadsheet programs in which the formulas run live: building, installing and checking their add-ins."""
