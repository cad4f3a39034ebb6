"""Estimating a silent gauge from donors: gauges that have moved with it over the last 30 days.

For each hour of those days, we pretend that a silence of the same length began, and regress the gauge's change over it
on what a donor did meanwhile. The best donors' answers are averaged. `docs/design/estimates.md` has the measured skill.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from statistics import median

import numpy as np

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.estimates.estimate import HISTORY, LONGEST_SILENCE, STALEST_DONOR, Estimate
from riverwatch_dagster.hydrology import stuck
from riverwatch_dagster.hydrology.hydrograph import Floats, Hydrograph, Indexes

# Time is counted in steps of a quarter of an hour, on a grid through the gauge's last reading.
_STEP = BUCKET.total_seconds()
_HOUR = 4
_TIDAL_DAY = 25 * _HOUR
_LAST_READING = HISTORY // BUCKET

# Water takes time to travel, so a donor's change is also taken over windows that end this many steps earlier.
_LAGS = _HOUR * np.array([[0], [1], [3], [7], [13]])
_CURVED_LAGS = _HOUR * np.array([[0], [3]])
# A gauge's trend before a silence is its change over each of these times.
_RUN_UPS = _HOUR * np.array([[1], [3]])
_LEAST_HOURS_IN_COMMON = 168
_MOST_DONORS = 6
# The ridge penalties of one donor's fit and of the joint fit on all donors, and the joint fit's share of the answer.
_PENALTY = 0.002
_JOINT_PENALTY = 0.03
_JOINT_SHARE = 1 / 3
# The depth in feet that a donor is assumed to have had at its lowest reading.
_DEPTH_AT_LOWEST = 0.3
# OpenBLAS uses threads for a matrix product of more multiplications than this.
_LARGEST_PRODUCT = 2**18
# There is no estimate unless the fit explains this share of the gauge's past changes.
_LEAST_EXPLAINED = 0.6
_WIDEST_HALF_BAND = 3.0
# The feet by which even a river that never moves may go below its lowest reading.
_BELOW_LOWEST = 0.05


@dataclass(frozen=True)
class _Donor:
    site_code: str
    # A row for each feature. A column for each pretended silence, and a last one for the real silence.
    features: Floats
    has_jumped: bool


@dataclass(frozen=True)
class _Fit:
    """A change for the real silence, and the error in each pretended one, which is NaN where it was left out."""

    change: float
    errors: Floats
    loss: float


def estimate(gauge: Hydrograph, donors: Mapping[str, Hydrograph], at: datetime) -> Estimate | None:
    """The stage at an instant after the gauge's last reading. Pass only the readings that were known by then."""
    gauge = gauge.without(gauge.screened().spikes)
    if not len(gauge.epochs) or not 0 < at.timestamp() - gauge.epochs[-1] <= LONGEST_SILENCE.total_seconds():
        return None
    # The length of the silence in steps.
    length = max(1, round((at.timestamp() - gauge.epochs[-1]) / _STEP))
    grid = gauge.epochs[-1] + _STEP * np.arange(-_LAST_READING, length + 1)
    stages = gauge.at(grid)
    # Where each pretended silence starts on the grid and, last, where the real one does.
    starts = np.append(np.arange(_LAST_READING - length, _TIDAL_DAY, -_HOUR)[::-1], _LAST_READING)
    changes = (stages[starts + length] - stages[starts])[:-1]
    own = _own_features(stages, starts, length)

    fitted = []
    for site, graph in donors.items():
        donor = _donor(site, graph, grid, starts, length)
        fit = _fit([donor.features, own], changes, _PENALTY) if donor else None
        if donor and fit:
            fitted.append((donor, fit))
    chosen = _choose(fitted)
    if not chosen:
        return None
    joint = _fit([*(donor.features for donor, _ in chosen), own], changes, _JOINT_PENALTY)
    change, errors, doubt = _blend([fit for _, fit in chosen], joint)
    tried = np.isfinite(errors)
    if _rms(errors[tried]) ** 2 >= (1 - _LEAST_EXPLAINED) * _rms(changes[tried]) ** 2:
        return None

    stage = float(gauge.stages[-1]) + change
    above_highest = max(0.0, stage - float(gauge.stages.max()))
    half_band = doubt + _usual_miss(errors[tried], change, above_highest)
    floor = _lowest_possible(gauge, changes[tried])
    # A fit that ends below the floor has misread its donors, and is no evidence that the river has fallen at all.
    high = stage + half_band if stage >= floor else max(stage + half_band, float(gauge.stages[-1]))
    return Estimate(
        at=at,
        stage=round(max(stage, floor), 2),
        low=round(max(stage - half_band, floor), 2),
        high=round(high, 2),
        donors=tuple(donor.site_code for donor, _ in chosen),
        is_narrow=half_band <= _WIDEST_HALF_BAND,
    )


def _lowest_possible(gauge: Hydrograph, changes: Floats) -> float:
    """A low river falls slowly, so it passes its month's lowest by little more than it usually moves in such a time."""
    return float(gauge.stages.min() - _BELOW_LOWEST - 2 * np.median(np.abs(changes)))


def _own_features(stages: Floats, starts: Indexes, length: int) -> Floats:
    """How the gauge was moving when it fell silent, and what it did a tidal day earlier."""
    run_ups = stages[starts] - stages[starts - _RUN_UPS]
    tide = stages[starts + length - _TIDAL_DAY] - stages[starts - _TIDAL_DAY]
    features = np.vstack([run_ups, tide])
    # A gauge often falters before it dies. What is not known of it now is left out of the whole fit.
    return features[np.isfinite(features[:, -1])]


def _donor(site_code: str, graph: Hydrograph, grid: Floats, starts: Indexes, length: int) -> _Donor | None:
    """Compute a donor's features, or return None if it is stuck or its readings are too late."""
    screened = graph.screened()
    sound = graph.without(screened.spikes | screened.undecided)
    if not len(sound.epochs) or stuck.is_stuck(sound):
        return None
    # Its readings come late, so each pretended silence sees it just as late.
    delay = max(0, math.ceil((grid[-1] - sound.epochs[-1]) / _STEP))
    if delay * BUCKET > STALEST_DONOR:
        return None
    stages = sound.at(grid)
    if np.isnan(stages[-1 - delay]):
        return None
    seen = starts - delay
    # Two rivers' stages are related by a curve, since each spreads as it rises.
    curved = np.sqrt(stages - (sound.stages.min() - _DEPTH_AT_LOWEST))
    features = np.vstack(
        [
            (stages[length:] - stages[:-length]).take(seen - _LAGS),
            (curved[length:] - curved[:-length]).take(seen - _CURVED_LAGS),
            stages[seen] - stages.take(seen - _RUN_UPS),
            stages[seen + length] - stages[seen + length - _HOUR],
        ]
    )
    known = np.isfinite(features[:, -1])
    if not known[: len(_LAGS)].any():
        return None
    matters_from = grid[_LAST_READING - delay - _LAGS.max()]
    has_jumped = any(graph.epochs[index] > matters_from for index in screened.lasting_jumps)
    return _Donor(site_code, features[known], has_jumped)


def _fit(features: list[Floats], changes: Floats, penalty: float) -> _Fit | None:
    """A ridge regression, fitted again with less weight on its outliers."""
    table = np.concatenate(features)
    known = np.isfinite(table[:, :-1].sum(axis=0) + changes)
    if np.count_nonzero(known) < _LEAST_HOURS_IN_COMMON:
        return None
    x = table[:, :-1].compress(known, axis=1)
    y = changes[known]
    misses = np.abs(y - _ridge(x, x, y, penalty) @ x) + 1e-9
    coefficients = _ridge(x * np.minimum(1, _rms(misses) / misses), x, y, penalty)
    errors = changes - coefficients @ table[:, :-1]
    # Scaled to the whole month, or a donor that saw only its calm days would seem the best.
    scale = _rms(changes[np.isfinite(changes)]) / (_rms(y) + 1e-9)
    return _Fit(float(coefficients @ table[:, -1]), errors, (scale * _rms(errors[known])) ** 2 + 1e-8)


def _ridge(weighted: Floats, x: Floats, y: Floats, penalty: float) -> Floats:
    # In pieces too small for OpenBLAS to share among threads, which on a busy machine is ten times slower.
    width = _LARGEST_PRODUCT // len(x) ** 2
    normal = weighted[:, :width] @ x[:, :width].T
    for first in range(width, len(y), width):
        normal += weighted[:, first : first + width] @ x[:, first : first + width].T
    normal.flat[:: len(x) + 1] = normal.diagonal() * (1 + penalty) + 1e-9
    return np.linalg.solve(normal, weighted @ y).astype(np.float64, copy=False)


def _choose(fitted: list[tuple[_Donor, _Fit]]) -> list[tuple[_Donor, _Fit]]:
    """The best donors, best first, without any whose sensor has probably gone wrong."""
    best = sorted(fitted, key=lambda pair: (pair[1].loss, pair[0].site_code))[: _MOST_DONORS + 2]
    # One that jumps alone has a shifted sensor. Several that jump have a flash flood.
    if sum(donor.has_jumped for donor, _ in best) == 1:
        best = [(donor, fit) for donor, fit in best if not donor.has_jumped]
    outlier = _outlier([fit for _, fit in best])
    return [(donor, fit) for donor, fit in best if fit is not outlier][:_MOST_DONORS]


def _outlier(fits: list[_Fit]) -> _Fit | None:
    """The answer furthest from the middle, if it is further from every other than their own errors explain."""
    if len(fits) < 3:
        return None
    middle = median(fit.change for fit in fits)
    *rest, furthest = sorted(fits, key=lambda fit: abs(fit.change - middle))
    allowed = 0.3 + 2 * math.sqrt(median(fit.loss for fit in rest)) + 0.2 * abs(middle)
    return furthest if all(abs(furthest.change - fit.change) > allowed for fit in rest) else None


def _blend(fits: list[_Fit], joint: _Fit | None) -> tuple[float, Floats, float]:
    """One change, its errors in the pretended silences, and the feet that disagreement adds to the half-band."""
    weights = np.array([fit.loss for fit in fits]) ** -2
    weights /= weights.sum()
    answers = np.array([fit.change for fit in fits])
    each = np.array([fit.errors for fit in fits])
    change = float(weights @ answers)
    with np.errstate(invalid="ignore"):
        errors = weights @ np.nan_to_num(each) / (weights @ np.isfinite(each))
    doubt = 1.2 * math.sqrt(weights @ (answers - change) ** 2)
    if not joint:
        return change, errors, doubt
    return (
        change + _JOINT_SHARE * (joint.change - change),
        errors + _JOINT_SHARE * np.nan_to_num(joint.errors - errors),
        doubt + 0.6 * abs(joint.change - change),
    )


def _usual_miss(errors: Floats, change: float, above_highest: float) -> float:
    """The expected error in feet. The last 24 errors count most, and a river above all its past readings adds more."""
    return 0.02 + 0.1 * _rms(errors) + _rms(errors[-24:]) + 0.07 * abs(change) + 0.3 * above_highest


def _rms(values: Floats) -> float:
    return math.sqrt(values @ values / len(values))
