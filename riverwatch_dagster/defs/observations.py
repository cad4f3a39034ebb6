"""How alarms and messages appear in Dagster: as events of the assets `alarms` and `messages`."""

from collections.abc import Mapping
from typing import Any

import dagster as dg

from riverwatch_dagster.clock import iso, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.delivery.errands import SentMessage
from riverwatch_dagster.evaluation.evaluate import AlarmChange
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.history import events
from riverwatch_dagster.history.figures import of_table
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.instance.ownership import ALARMS, DATA_VERSION, MESSAGES, OUR_EVENT, Keys

# For each asset, in one tick or step. A regional outage can open thousands of alarms at once.
MOST_OBSERVATIONS = 100
_MOST_SITES_NAMED = 20
_OURS = {OUR_EVENT: "true"}


def of_round(round_: Round, keys: Keys) -> list[dg.AssetMaterialization | dg.AssetObservation]:
    """One materialization for each of the two assets that changed, and an observation for each change."""
    recorded: list[dg.AssetMaterialization | dg.AssetObservation] = []
    alarms = keys.asset(ALARMS)
    messages = keys.asset(MESSAGES)
    if round_.changes:
        figures = {
            "changed": len(round_.changes),
            "open_alarms": round_.open_alarms,
            "worst_open_alarms": _table_of(round_.worst_open),
        }
        recorded.append(_summary(round_.db, alarms, round_.changes[0].headline, figures))
        # The UI lists the newest event first, so the most severe change is recorded last.
        recorded += reversed(_capped(alarms, [_of_alarm(alarms, change) for change in round_.changes]))
    if round_.sent:
        recorded.append(_summary(round_.db, messages, round_.sent[0].title, {"sent": len(round_.sent)}))
        recorded += _capped(messages, [_of_message(messages, message) for message in round_.sent])
    return recorded


def of_freshness(edge: events.Logged, keys: Keys) -> dg.AssetObservation:
    """A series went stale or became fresh again."""
    return dg.AssetObservation(
        keys.asset(READINGS),
        tags=_OURS,
        description=f"{edge.subject} is {edge.kind}.",
        partition=str(utcnow().date()),
        metadata={
            "site_code": edge.site_code,
            "parameter_code": edge.parameter_code,
            "freshness": edge.kind,
            "since": iso(edge.occurred_at),
        },
    )


def _summary(db: Database, asset: dg.AssetKey, headline: str, figures: Mapping[str, Any]) -> dg.AssetMaterialization:
    _, checksum = of_table(db, asset.path[-1])
    metadata = {"headline": headline, **figures}
    return dg.AssetMaterialization(asset, headline, metadata, tags=_OURS | {DATA_VERSION: checksum})


def _table_of(headlines: list[str]) -> dg.TableMetadataValue:
    """A table and not Markdown, so that a gauge's name stays text."""
    rows = [dg.TableRecord({"headline": headline}) for headline in headlines]
    return dg.MetadataValue.table(rows, schema=dg.TableSchema([dg.TableColumn("headline")]))


def _of_alarm(asset: dg.AssetKey, change: AlarmChange) -> dg.AssetObservation:
    metadata: dict[str, str | int | None] = {
        "headline": change.headline,
        "change": change.change,
        "kind": change.kind,
        "site_code": change.site_code,
        "parameter_code": change.parameter_code,
        # As text, because the UI would plot a number.
        "alarm_id": str(change.alarm_id),
    }
    return dg.AssetObservation(asset, change.headline, metadata, tags=_OURS)


def _of_message(asset: dg.AssetKey, message: SentMessage) -> dg.AssetObservation:
    sites = message.sites
    metadata: dict[str, str | int] = {
        "headline": message.title,
        "subscriber": message.subscriber,
        "kind": message.kind,
        "site_code": ", ".join(sites[:_MOST_SITES_NAMED]),
        "gauges": len(sites),
    }
    return dg.AssetObservation(asset, f"To {message.subscriber}: {message.title}", metadata, tags=_OURS)


def _capped(asset: dg.AssetKey, observations: list[dg.AssetObservation]) -> list[dg.AssetObservation]:
    if len(observations) <= MOST_OBSERVATIONS:
        return observations
    kept = observations[: MOST_OBSERVATIONS - 1]
    headline = f"{len(observations) - len(kept):,} more are not shown here. The table has them all."
    return [*kept, dg.AssetObservation(asset, headline, {"headline": headline}, tags=_OURS)]
