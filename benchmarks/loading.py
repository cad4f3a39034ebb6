"""Comparing whole processes that each load the same readings into a new database."""

from collections.abc import Callable, Iterator
from statistics import median

from benchmarks.figures import beside, duration, in_turns
from benchmarks.workshop import Finished

Load = Callable[[], Finished]


def require_stored(finished: Finished, rows: int) -> Finished:
    if f"{rows:,} new readings" not in finished.output:
        raise RuntimeError(f"expected {rows:,} readings: {finished.output}")
    return finished


def typical(rounds: int, loads: dict[str, Load]) -> dict[str, Finished]:
    """Run the loads in turns, and return the median of each figure of each."""
    results = in_turns(rounds, *loads.values())
    return {name: _median(runs) for name, runs in zip(loads, results, strict=True)}


def _median(runs: list[Finished]) -> Finished:
    return Finished(
        seconds=median(run.seconds for run in runs),
        peak_mb=median(run.peak_mb for run in runs),
        output=runs[0].output,
        own_cpu_seconds=median(run.own_cpu_seconds for run in runs),
        postgres_cpu_seconds=median(run.postgres_cpu_seconds for run in runs),
    )


def compared(what: str, ours: Finished, baselines: dict[str, Finished]) -> Iterator[str]:
    """The elapsed time and the CPU time, beside those of each baseline."""
    yield f"{what}: PostgreSQL's CPU {duration(ours.postgres_cpu_seconds)}; peak memory {ours.peak_mb:.0f} MB"
    for name, theirs in baselines.items():
        yield beside("  elapsed", ours.seconds, name, theirs.seconds)
        yield beside("  CPU with PostgreSQL's", ours.cpu_seconds, name, theirs.cpu_seconds)
