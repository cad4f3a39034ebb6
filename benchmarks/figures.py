"""Timing, and how a result is printed."""

import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object], times: int = 1) -> float:
    """The median wall time."""
    taken = []
    for _ in range(times):
        start = time.perf_counter()
        work()
        taken.append(time.perf_counter() - start)
    return median(taken)


def beside(what: str, ours: float, baseline: str, theirs: float, target: str) -> str:
    return f"{what}: {_time(ours)}; {baseline}: {_time(theirs)}; ratio {ours / theirs:.2f} (target: {target})"


def _time(taken: float) -> str:
    return f"{taken:.2f} s" if taken >= 1 else f"{taken * 1000:.0f} ms"
