"""What a step of a run covers, and how: its run config, with its job's defaults."""

from typing import Any, Literal

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import DAY, Window, utcnow
from riverwatch_dagster.config import values
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.ingest import catalog


class FetchScope(dg.Config):
    sites: list[str] = Field(
        default=[], description="Only these site numbers, here and in the run's later steps. Empty means every gauge."
    )
    fetch: Literal["default", "everything", "missing", "poll", "nothing"] = Field(
        default="default",
        description="everything: all of the partitions' days. missing: only what is noted as lacking. "
        "poll: the newest readings, with checks and alerts. nothing: only record the days that are stored. "
        "default: whichever of these the job is for, and otherwise everything.",
    )
    then_recompute: bool = Field(
        default=False, description="Deprecated and ignored. Each table is recomputed by its own asset."
    )


class RecomputeScope(dg.Config):
    sites: list[str] = Field(default=[], description="Only these site numbers. By default, those of usgs_readings.")
    changed_only: bool | None = Field(
        default=None, description="Recompute only what is noted as out of date. By default, the job decides."
    )


def fetch_mode(context: dg.AssetExecutionContext) -> jobs.Fetch | None:
    """How the run's `usgs_readings` gets its rows."""
    given = _readings_config(context).get("fetch", "default")
    return jobs.of_run(context.run).fetch if given == "default" else given


def window(context: dg.AssetExecutionContext) -> Window:
    """The days of the run's partitions. A poll works on today, whichever partition it was started on."""
    if fetch_mode(context) == "poll":
        today = utcnow().date()
        return Window.of_days(today, today)
    start, end = context.partition_time_window
    return Window.of_days(start.date(), (end - DAY).date())


def sites(context: dg.AssetExecutionContext, riverwatch: Riverwatch, own: list[str]) -> list[str] | None:
    """The step's own sites, or else those of `usgs_readings`. None means all. An unknown one is an error."""
    try:
        codes = sorted({values.site_code(site) for site in own or _readings_config(context).get("sites") or ()})
    except ValueError as error:
        raise RiverwatchError(f"sites: {error}.") from None
    for site in catalog.unknown_sites(riverwatch.db, codes):
        hint = values.suggestion(site, list(riverwatch.config.by_site))
        raise RiverwatchError(f"Gauge {site} has never been configured or imported{hint or '.'}")
    return codes or None


def _readings_config(context: dg.AssetExecutionContext) -> dict[str, Any]:
    """The run config of the step `usgs_readings`, as it was typed."""
    step = dg.AssetKey([*context.asset_key.path[:-1], READINGS]).to_python_identifier()
    given: Any = context.run.run_config
    for key in ("ops", step, "config"):
        given = given.get(key) or {}
    return dict(given)
