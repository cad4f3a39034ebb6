"""Showing a run's progress on standard error."""

from typing import Self

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TextColumn, TimeElapsedColumn

from riverwatch_dagster.defs.reporter import Reporter


class Remarks(Reporter):
    """Prints only warnings, which suits cron."""

    def say(self, sentence: str) -> None:
        click.echo(sentence, err=True)


class Bars(Reporter):
    """Shows a bar for each asset. If standard error is not a terminal, the bars are printed once, at the end."""

    def __init__(self) -> None:
        columns = TextColumn("{task.description:<14}"), BarColumn(), TextColumn("{task.percentage:>3.0f}%")
        self._progress = Progress(*columns, TimeElapsedColumn(), console=Console(stderr=True), redirect_stdout=False)
        self._tasks: dict[str, TaskID] = {}

    def __enter__(self) -> Self:
        self._progress.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._progress.stop()

    def advance(self, step: str, done: int, total: int) -> None:
        if step not in self._tasks:
            self._tasks[step] = self._progress.add_task(step)
        if total:
            self._progress.update(self._tasks[step], completed=done, total=total)
        else:  # A step with nothing to do is complete.
            self._progress.update(self._tasks[step], completed=1, total=1)

    def say(self, sentence: str) -> None:
        self._progress.console.print(sentence, markup=False, highlight=False, soft_wrap=True)
