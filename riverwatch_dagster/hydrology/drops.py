"""A sensor that fails by dropping far below anything that its river has done lately."""

from dataclasses import dataclass

from riverwatch_dagster.hydrology.levels import Level


@dataclass(frozen=True)
class Drop:
    # The last believable reading, and the first low one.
    before: Level
    first: Level
    # The readings that follow belong to the drop while they are at or below this stage.
    ceiling: float
