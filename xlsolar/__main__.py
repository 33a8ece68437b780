"""``python -m xlsolar``."""

from xlsolar.cli import main

if __name__ == "__main__":
    main()
