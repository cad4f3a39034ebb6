"""Asset checks. None of them blocks anything or raises an alarm; they make trouble visible in the UI."""

from collections.abc import Iterator

import dagster as dg
from pydantic import Field
from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.clock import DAY, Window, iso, utcnow
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.history import verify
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.history.verify import Verdict
from riverwatch_dagster.instance.ownership import Keys
from riverwatch_dagster.instance.runs import days_of
from riverwatch_dagster.watch import health

_MOST_NAMED = 10

_HEALTH_DESCRIPTIONS = {
    "is_answering": "Fails while every request of the last poll failed.",
    "gauges_are_fresh": "Warns while any watched series is stale.",
    "are_delivered": "Fails while any address is not taking its messages.",
}


class CheckScope(dg.Config):
    sample: int | None = Field(
        default=None, description="Compare this many series, chosen at random. By default, the job decides."
    )


def build_checks(keys: Keys) -> list[dg.AssetChecksDefinition]:
    specs = [
        dg.AssetCheckSpec(
            name,
            asset=keys.check(name).asset_key,
            description=description,
            # The poll is what finds out whether USGS answers, so that check has to run after it.
            additional_deps=[keys.asset(READINGS)] if name == "is_answering" else [],
        )
        for name, description in _HEALTH_DESCRIPTIONS.items()
    ]
    return [
        # One step for all three, because they run after every poll, and Dagster stores about 10 KB for a step.
        dg.multi_asset_check(specs=specs, can_subset=True)(health_checks),
        *(
            dg.asset_check(asset=keys.check(comparison.__name__).asset_key)(comparison)
            for comparison in (agrees_with_raw_checks, agrees_with_15m_rows)
        ),
    ]


def health_checks(context: dg.AssetCheckExecutionContext, riverwatch: Riverwatch) -> Iterator[dg.AssetCheckResult]:
    checks = {"is_answering": _is_answering, "gauges_are_fresh": _gauges_are_fresh, "are_delivered": _are_delivered}
    with riverwatch.db.transaction() as conn:
        results = [checks[key.name](conn, key) for key in sorted(context.selected_asset_check_keys)]
    yield from results


def agrees_with_raw_checks(
    context: dg.AssetCheckExecutionContext, config: CheckScope, riverwatch: Riverwatch
) -> dg.AssetCheckResult:
    """Each quarter-hour has as many checks as `check_results` holds for it, and their uptime within 0.1 points."""
    window = _days_to_compare(context)
    sample = config.sample or jobs.of_run(context.run).sample
    return _comparison(window, verify.buckets_against_checks(riverwatch.db, window, utcnow(), sample))


def agrees_with_15m_rows(
    context: dg.AssetCheckExecutionContext, config: CheckScope, riverwatch: Riverwatch
) -> dg.AssetCheckResult:
    """Each day has the counts and extremes of its quarter-hours, and their uptime within 0.1 points."""
    window = _days_to_compare(context)
    sample = config.sample or jobs.of_run(context.run).sample
    return _comparison(window, verify.days_against_buckets(riverwatch.db, window, utcnow(), sample))


def _is_answering(conn: Connection, key: dg.AssetCheckKey) -> dg.AssetCheckResult:
    source = health.source(conn, utcnow())
    is_down = source.status == "down"
    last_answer = iso(source.last_poll_succeeded) if source.last_poll_succeeded else "never"
    return dg.AssetCheckResult(
        asset_key=key.asset_key,
        check_name=key.name,
        passed=not is_down,
        description=f"USGS is not answering: {source.error}." if is_down else None,
        metadata={"failed_polls_in_a_row": source.consecutive_failures, "last_answer": last_answer},
    )


def _gauges_are_fresh(conn: Connection, key: dg.AssetCheckKey) -> dg.AssetCheckResult:
    stale = run(conn, "evaluation/stale_gauges.sql").all()
    names = [phrases.gauge(gauge.site_name, gauge.site_code) for gauge in stale]
    return dg.AssetCheckResult(
        asset_key=key.asset_key,
        check_name=key.name,
        passed=not stale,
        severity=dg.AssetCheckSeverity.WARN,
        description=_listing("Stale", names),
        metadata={"gauges_stale": len(stale)},
    )


def _are_delivered(conn: Connection, key: dg.AssetCheckKey) -> dg.AssetCheckResult:
    failing = list(failing_addresses(conn).values())
    return dg.AssetCheckResult(
        asset_key=key.asset_key,
        check_name=key.name,
        passed=not failing,
        description=_listing("Not delivered", [f"{address.subscriber}: {address.error}" for address in failing]),
        metadata={"failing_addresses": len(failing), "messages_waiting": sum(one.waiting for one in failing)},
    )


def _listing(label: str, items: list[str]) -> str | None:
    if not items:
        return None
    named = "; ".join(items[:_MOST_NAMED])
    if len(items) > _MOST_NAMED:
        return f"{label}: {named}; and {len(items) - _MOST_NAMED:,} more."
    return f"{label}: {named}."


def _days_to_compare(context: dg.AssetCheckExecutionContext) -> Window:
    """The run's partitions, or the last week if the check runs alone."""
    today = utcnow().date()
    first, last = days_of(context.run.tags) or (today - 7 * DAY, today)
    return Window.of_days(first, last)


def _comparison(window: Window, verdict: Verdict) -> dg.AssetCheckResult:
    days = f"{window.start.date()} to {(window.end - DAY).date()}"
    return dg.AssetCheckResult(
        passed=not verdict.mismatches,
        description="\n".join(verdict.examples) or None,
        metadata={"days": days, "compared": verdict.compared, "mismatches": verdict.mismatches},
    )
