"""``python -m tests.validation [WORD...]`` prints each accuracy figure beside its limit."""

import sys
from pathlib import Path

from tests.benchmarks.measure import print_all

if __name__ == "__main__":
    sys.exit(print_all(Path(__file__).parent, "figures", sys.argv[1:]))
