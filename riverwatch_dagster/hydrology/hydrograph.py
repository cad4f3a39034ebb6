"""One gauge's stages as arrays, with instants in seconds since 1970."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from riverwatch_dagster.hydrology import spikes
from riverwatch_dagster.hydrology.levels import Level, instant

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]

SECONDS_AN_HOUR = 3600
# Readings further apart than this say nothing of the time between them.
LONGEST_GAP = 2 * SECONDS_AN_HOUR


@dataclass(frozen=True)
class Hydrograph:
    epochs: Floats
    stages: Floats

    def between(self, first: float, last: float) -> "Hydrograph":
        """The readings from `first` to `last`, both included."""
        part = slice(self.epochs.searchsorted(first), self.epochs.searchsorted(last, "right"))
        return Hydrograph(self.epochs[part], self.stages[part])

    def levels(self) -> list[Level]:
        return list(map(Level, map(instant, self.epochs.tolist()), self.stages.tolist()))

    def without(self, indexes: set[int]) -> "Hydrograph":
        if not indexes:
            return self
        return Hydrograph(np.delete(self.epochs, list(indexes)), np.delete(self.stages, list(indexes)))

    def at(self, epochs: Floats) -> Floats:
        """The stage at each of some instants in order, or NaN where no readings lie close on both sides."""
        if not len(self.epochs):
            return np.full(len(epochs), np.nan)
        stages = np.interp(epochs, self.epochs, self.stages, left=np.nan, right=np.nan)
        for gap in (self.epochs[1:] - self.epochs[:-1] > LONGEST_GAP).nonzero()[0]:
            stages[epochs.searchsorted(self.epochs[gap], "right") : epochs.searchsorted(self.epochs[gap + 1])] = np.nan
        return stages

    def screened(self) -> spikes.Screened:
        """The result of `spikes.screen`. For speed, it is given only the readings around large steps."""
        large = (np.abs(self.stages[1:] - self.stages[:-1]) >= spikes.LEAST_JUMP).nonzero()[0]
        if not len(large):
            return spikes.Screened()
        near = np.zeros(len(self.epochs), bool)
        margin = spikes.LOOK_BACK.total_seconds()
        for epoch in self.epochs[large]:
            near[self.epochs.searchsorted(epoch - margin) : self.epochs.searchsorted(epoch + margin, "right")] = True
        found = spikes.screen(Hydrograph(self.epochs[near], self.stages[near]).levels())
        # Turn positions among the screened readings back into positions among all of them.
        indexes = np.flatnonzero(near).tolist()
        return spikes.Screened(
            spikes={indexes[index] for index in found.spikes},
            undecided={indexes[index] for index in found.undecided},
            lasting_jumps={indexes[index] for index in found.lasting_jumps},
        )
