"""Timing, and how a result is printed."""

import time
from collections.abc import Callable, Sequence
from statistics import median
from typing import TypeVar

T = TypeVar("T")


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(rounds: int, *sides: Callable[[], T]) -> list[list[T]]:
    """Each side's results. The order is reversed in each round, so that a drift in speed affects all sides alike."""
    figures: list[list[T]] = [[] for _ in sides]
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


def beside_revision(
    what: str, names: Sequence[str], figures: Sequence[float], unit: Callable[[float], str] = duration
) -> str:
    """One line with our figure, and with that of the revision given with `--against` if there is one."""
    if len(figures) == 1:
        return f"{what}: {unit(figures[0])}"
    return beside(what, figures[0], names[1], figures[1], unit=unit)


def beside(
    what: str, ours: float, baseline: str, theirs: float, target: str = "", unit: Callable[[float], str] = duration
) -> str:
    """One line of results: a figure, its baseline, and their ratio."""
    line = f"{what}: {unit(ours)}; {baseline}: {unit(theirs)}; ratio {ours / theirs:.2f}"
    return f"{line} (target: {target})" if target else line
