"""Choosing a few likely donors from thousands of gauges, before any of their readings are loaded."""

import numpy as np

from riverwatch_dagster.hydrology.hydrograph import Floats, Indexes

MOST = 10
_NEAREST = 60
_NEAREST_BY_NUMBER = 200
_DAYS_TO_TRUST = 6


def nearest(gauge: int, candidates: Indexes, positions: Floats) -> Indexes:
    """The candidates near a gauge, nearest first. Each is a row of `positions`: latitude and longitude, or NaN.

    Rows are in order of site number. USGS numbers its gauges along each river, so that stands in for a position.
    """
    north, east = (positions[candidates] - positions[gauge]).T
    distance = np.hypot(north, east * np.cos(np.radians(positions[gauge, 0])))
    is_placed = np.isfinite(distance)
    placed = candidates[is_placed]
    unplaced = candidates[~is_placed]
    return np.append(
        placed[np.argsort(distance[is_placed], kind="stable")[:_NEAREST]],
        unplaced[np.argsort(np.abs(unplaced - gauge), kind="stable")[:_NEAREST_BY_NUMBER]],
    )


def most_alike(gauge: Floats, candidates: Floats) -> Indexes:
    """The rows of daily mean stages whose changes are most like the gauge's. In a tie, the earlier row wins."""
    ours = np.diff(gauge)
    theirs = np.diff(candidates)
    known = np.isfinite(ours + theirs)
    ours = np.where(known, ours, 0)
    theirs = np.where(known, theirs, 0)
    # The cosine of the angle between the two series of changes.
    likeness = (ours * theirs).sum(axis=1) / np.sqrt((ours**2).sum(axis=1) * (theirs**2).sum(axis=1) + 1e-12)
    # A day or two in common can agree by chance.
    likeness *= np.minimum(1, known.sum(axis=1) / _DAYS_TO_TRUST)
    return np.argsort(-likeness, kind="stable")[:MOST]
