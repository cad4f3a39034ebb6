"""Estimating a silent gauge from donors: gauges that have moved with it over the last 30 days.

For each hour of those days, a silence of the same length is pretended, and the gauge's change over it is regressed on
what a donor did meanwhile. The best donors' answers are averaged. `docs/estimates.md` has the measured skill.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from statistics import median

import numpy as np

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.hydrology import stuck
from riverwatch_dagster.hydrology.estimates import HISTORY, LONGEST_SILENCE, STALEST_DONOR, Estimate
from riverwatch_dagster.hydrology.hydrograph import Floats, Hydrograph, Indexes

# Time is counted in steps of a quarter of an hour, on a grid through the gauge's last reading.
_STEP = BUCKET.total_seconds()
_HOUR = 4
_TIDAL_DAY = 25 * _HOUR
_LAST_READING = HISTORY // BUCKET

_LAGS = _HOUR * np.array([[0], [1], [3], [7], [13]])
_CURVED_LAGS = _HOUR * np.array([[0], [3]])
_RUN_UPS = _HOUR * np.array([[1], [3]])
_LEAST_HOURS_IN_COMMON = 168
_MOST_DONORS = 6
_PENALTY, _JOINT_PENALTY, _JOINT_SHARE = 0.002, 0.03, 1 / 3
_DEPTH_AT_LOWEST = 0.3
_LARGEST_PRODUCT = 2**18
_LEAST_EXPLAINED = 0.6
_WIDEST_HALF_BAND = 3.0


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
    length = max(1, round((at.timestamp() - gauge.epochs[-1]) / _STEP))
    grid = gauge.epochs[-1] + _STEP * np.arange(-_LAST_READING, length + 1)
    stages = gauge.at(grid)
    starts = np.append(np.arange(_LAST_READING - length, _TIDAL_DAY, -_HOUR)[::-1], _LAST_READING)
    changes = (stages[starts + length] - stages[starts])[:-1]
    own = _own_features(stages, starts, length)

    usable = [donor for site, graph in donors.items() if (donor := _donor(site, graph, grid, starts, length))]
    chosen = _choose([(donor, fit) for donor in usable if (fit := _fit([donor.features, own], changes, _PENALTY))])
    if not chosen:
        return None
    joint = _fit([*(donor.features for donor, _ in chosen), own], changes, _JOINT_PENALTY)
    change, errors, doubt = _blend([fit for _, fit in chosen], joint)
    tried = np.isfinite(errors)
    if _rms(errors[tried]) ** 2 >= (1 - _LEAST_EXPLAINED) * _rms(changes[tried]) ** 2:
        return None

    stage = float(gauge.stages[-1]) + change
    half_band = doubt + _usual_miss(errors[tried], change, above_highest=max(0.0, stage - float(gauge.stages.max())))
    return Estimate(
        at=at,
        stage=round(stage, 2),
        low=round(stage - half_band, 2),
        high=round(stage + half_band, 2),
        donors=tuple(donor.site_code for donor, _ in chosen),
        is_narrow=half_band <= _WIDEST_HALF_BAND,
    )


def _own_features(stages: Floats, starts: Indexes, length: int) -> Floats:
    """How the gauge was moving when it fell silent, and what it did a tidal day earlier."""
    run_ups = stages[starts] - stages[starts - _RUN_UPS]
    tide = stages[starts + length - _TIDAL_DAY] - stages[starts - _TIDAL_DAY]
    features = np.vstack([run_ups, tide])
    # A gauge often falters before it dies. What is not known of it now is left out of the whole fit.
    return features[np.isfinite(features[:, -1])]


def _donor(site_code: str, graph: Hydrograph, grid: Floats, starts: Indexes, length: int) -> _Donor | None:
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
    x, y = table[:, :-1].compress(known, axis=1), changes[known]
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
    """The best donors, best first, less any that has probably gone wrong."""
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
    answers, each = np.array([fit.change for fit in fits]), np.array([fit.errors for fit in fits])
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
    """In feet. The last 24 errors say the most, and a river above all that was seen is harder to tell."""
    return 0.02 + 0.1 * _rms(errors) + _rms(errors[-24:]) + 0.07 * abs(change) + 0.3 * above_highest


def _rms(values: Floats) -> float:
    return math.sqrt(values @ values / len(values))
