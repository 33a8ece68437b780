"""``python -m tests.benchmarks [WORD...]`` runs every benchmark, or those whose name holds a word."""

import os
import sys
from importlib import import_module
from pathlib import Path


def main(words):
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[variable] = "1"
    missed = 0
    for path in sorted(Path(__file__).parent.glob("bench_*.py")):
        for name, benchmark in vars(import_module(f"tests.benchmarks.{path.stem}")).items():
            if not name.startswith("bench_") or (words and not any(w in f"{path.stem}.{name}" for w in words)):
                continue
            for what, value, at_most, unit in benchmark():
                met = at_most is None or value <= at_most
                target = "no target" if at_most is None else f"target {at_most:g}"
                print(f"{'ok' if met else 'MISSED':6} {value:9.3g} {unit:3} {target:13} {what}", flush=True)
                missed += not met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
