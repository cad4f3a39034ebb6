"""Timing, and how a result is printed."""

import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(rounds: int, *sides: Callable[[], float]) -> list[list[float]]:
    """Each side's figures. The order is reversed each round, so that all meet the same moods of the machine."""
    figures: list[list[float]] = [[] for _ in sides]
    turns = list(zip(sides, figures, strict=True))
    for _ in range(rounds):
        for side, taken in turns:
            taken.append(side())
        turns.reverse()
    return figures


def medians(rounds: int, *sides: Callable[[], float]) -> list[float]:
    return [median(taken) for taken in in_turns(rounds, *sides)]


def duration(taken: float) -> str:
    return f"{taken:.2f} s" if taken >= 1 else f"{taken * 1000:.0f} ms"


def beside(
    what: str, ours: float, baseline: str, theirs: float, target: str, unit: Callable[[float], str] = duration
) -> str:
    return f"{what}: {unit(ours)}; {baseline}: {unit(theirs)}; ratio {ours / theirs:.2f} (target: {target})"
