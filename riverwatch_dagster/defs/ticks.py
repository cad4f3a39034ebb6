"""What the sensors have in common: how often they tick, how they read a cursor, and how they report."""

from collections.abc import Sequence
from typing import TypeVar

import dagster as dg
import msgspec

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.defs import observations
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.parts import record_failures
from riverwatch_dagster.evaluation.rounds import Round

# The daemon looks for due sensors every 5 seconds, so these give ticks that are at most 30 and 60 seconds apart.
EVERY_HALF_MINUTE = 25
EVERY_MINUTE = 55
_MOST_HEADLINES = 5

T = TypeVar("T")


def preview(what_a_tick_would_do: str) -> dg.SensorResult:
    return dg.SensorResult(skip_reason=f"This is a preview, so nothing was written or sent. {what_a_tick_would_do}")


def stored_in_cursor(context: dg.SensorEvaluationContext, kind: type[T], default: T) -> T:
    """Anyone can edit a cursor in the UI. One that cannot be read counts as none, so that the tick does its work."""
    try:
        return msgspec.json.decode(context.cursor or "", type=kind)
    except msgspec.DecodeError:
        return default


def start_round(riverwatch: Riverwatch) -> Round:
    """Begin the work of a real tick."""
    round_ = Round(riverwatch.db, riverwatch.config)
    with round_.part("update of the gauges from the configuration"):
        riverwatch.apply_config()
    return round_


def finish_round(
    context: dg.SensorEvaluationContext,
    round_: Round,
    summary: str,
    *,
    cursor: str | None = None,
    more_observations: Sequence[dg.AssetObservation] = (),
) -> dg.SensorResult:
    """Report a round as the tick's result. If any part of it failed, the tick fails."""
    record_failures(round_.db, round_, utcnow())
    events = observations.of_round(round_, context.resources.riverwatch.asset_keys)
    if round_.failures:
        # A tick that fails has no result, but what the other parts did must still be recorded.
        for event in events:
            context.instance.report_runless_asset_event(event)
        raise RiverwatchError(" ".join(round_.failures.values()))
    return dg.SensorResult(
        skip_reason=" ".join([summary, *_describe(round_)]).strip(),
        asset_events=[*more_observations, *events],
        cursor=cursor,
    )


def _describe(round_: Round) -> list[str]:
    sentences = []
    if round_.open_alarms is not None:
        sentences.append(f"{phrases.count(round_.open_alarms, 'open alarm')}.")
    headlines = list(dict.fromkeys(change.headline for change in round_.changes))
    sentences += [f"{headline}." for headline in headlines[:_MOST_HEADLINES]]
    sentences += [f"Wrote the digest {name}." for name in round_.digests]
    if round_.sent:
        sentences.append(f"Sent {phrases.count(len(round_.sent), 'message')}.")
    return sentences + round_.warnings[:_MOST_HEADLINES]
