"""``python -m tests.benchmarks [WORD...]`` runs every benchmark, or those whose name holds a word."""

import sys
from pathlib import Path

from tests.benchmarks.measure import print_all

if __name__ == "__main__":
    sys.exit(print_all(Path(__file__).parent, "bench_", sys.argv[1:]))
