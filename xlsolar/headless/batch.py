"""Many workbooks at once, where one bad file does not stop the others."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from xlsolar.headless.limits import WorkbookError

Result = TypeVar("Result")

_MOST_WORKERS = 61  # Windows allows no more


def run_jobs(jobs: Sequence[Callable[[], Result]], advance: Callable[[], None]) -> list[Result | WorkbookError]:
    """Each job's result or refusal, in order. Several jobs run in a process pool, so they must be picklable."""
    if len(jobs) == 1:
        return [_guarded(jobs[0])]
    results: dict[int, Result | WorkbookError] = {}
    for index, result in _in_pool(dict(enumerate(jobs))):
        results[index] = result
        advance()
    # A worker that dies takes the pool with it. Alone, each job that was lost shows whether it was the cause.
    for index in sorted(set(range(len(jobs))) - results.keys()):
        died = WorkbookError("The process that calculated it died, perhaps for lack of memory.")
        results[index] = dict(_in_pool({index: jobs[index]})).get(index, died)
        advance()
    return [results[index] for index in range(len(jobs))]


def _in_pool(jobs: dict[int, Callable[[], Result]]) -> Iterator[tuple[int, Result | WorkbookError]]:
    workers = min(len(jobs), os.cpu_count() or 1, _MOST_WORKERS)
    # Forking is not safe beside the thread of a progress bar.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
    try:
        futures = {pool.submit(_guarded, job): index for index, job in jobs.items()}
        for future in as_completed(futures):
            if not isinstance(future.exception(), BrokenProcessPool):
                yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _guarded(job: Callable[[], Result]) -> Result | WorkbookError:
    try:
        return job()
    except WorkbookError as error:
        return error
    except MemoryError:
        return WorkbookError("There is not enough memory for this workbook.")
    except Exception as error:
        return WorkbookError(f"xlsolar has a bug that this workbook brings out ({error!r}). The file is unchanged.")
