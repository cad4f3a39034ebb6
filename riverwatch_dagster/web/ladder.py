"""A gauge's impacts and highest crests as one list, highest first, with the present level marked among them."""

from dataclasses import dataclass
from typing import Literal

from riverwatch_dagster.hydrology.landmarks import Landmarks

_MOST_CRESTS = 5


@dataclass(frozen=True)
class Rung:
    level: float
    kind: Literal["present", "impact", "crest"]
    # The NWS's statement for an impact, or the month of a crest.
    text: str = ""
    is_reached: bool = False


def rungs(landmarks: Landmarks, present: float | None) -> list[Rung]:
    def is_reached(level: float) -> bool:
        return present is not None and present >= level

    # The sort is stable, so the present level stands above an impact that it has just reached.
    found = [] if present is None else [Rung(present, "present")]
    for impact in landmarks.impacts:
        found.append(Rung(impact.level, "impact", impact.statement, is_reached(impact.level)))
    for crest in landmarks.crests[:_MOST_CRESTS]:
        found.append(Rung(crest.value, "crest", f"{crest.at:%B %Y}", is_reached(crest.value)))
    return sorted(found, key=lambda rung: -rung.level)
