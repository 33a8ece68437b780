"""What a benchmark is: a function `bench_*` in a module `bench_*.py` that yields Measurements."""

import time
from typing import NamedTuple


class Measurement(NamedTuple):
    what: str
    value: float
    at_most: float | None  # None for a figure that has no target
    unit: str = "×"


def best_times(*jobs, rounds=5):
    """The best time of each job, in seconds. They take turns, so a busy machine slows all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def ratio(ours, baseline, rounds=5):
    our_time, baseline_time = best_times(ours, baseline, rounds=rounds)
    return our_time / baseline_time
