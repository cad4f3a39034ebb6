"""Asset checks: the comparisons of `riverwatch verify`, over the days of the run."""

from collections.abc import Callable
from datetime import datetime

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import DAY, Window, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.history import verify
from riverwatch_dagster.history.verify import Verdict
from riverwatch_dagster.instance.days import days_of


class CheckScope(dg.Config):
    sample: int | None = Field(default=None, description="Compare this many series, at random. Otherwise all.")


@dg.asset_check(asset="rollup_15m")
def agrees_with_raw_checks(
    context: dg.AssetCheckExecutionContext, config: CheckScope, riverwatch: Riverwatch
) -> dg.AssetCheckResult:
    """Each quarter-hour has as many checks as `check_results` holds for it, and their uptime within 0.1 points."""
    return _compare(verify.buckets_against_checks, context, config, riverwatch)


@dg.asset_check(asset="rollup_daily")
def agrees_with_15m_rows(
    context: dg.AssetCheckExecutionContext, config: CheckScope, riverwatch: Riverwatch
) -> dg.AssetCheckResult:
    """Each day has the counts and extremes of its quarter-hours, and their uptime within 0.1 points."""
    return _compare(verify.days_against_buckets, context, config, riverwatch)


CHECKS = (agrees_with_raw_checks, agrees_with_15m_rows)


def _compare(
    comparison: Callable[[Database, Window, datetime, int | None], Verdict],
    context: dg.AssetCheckExecutionContext,
    scope: CheckScope,
    riverwatch: Riverwatch,
) -> dg.AssetCheckResult:
    now = utcnow()
    first, last = days_of(context.run.tags) or ((now - 7 * DAY).date(), now.date())
    verdict = comparison(riverwatch.db, Window.of_days(first, last), now, scope.sample)
    return dg.AssetCheckResult(
        passed=not verdict.mismatches,
        description="\n".join(verdict.examples) or None,
        metadata={"days": f"{first} to {last}", "compared": verdict.compared, "mismatches": verdict.mismatches},
    )
