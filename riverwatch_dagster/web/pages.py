"""What each public address shows. These functions read the database, so they run in worker threads."""

import io
import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import chain, takewhile

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from riverwatch_dagster.config.values import site_code
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history import export
from riverwatch_dagster.status import gauges
from riverwatch_dagster.status.report import Status
from riverwatch_dagster.web import gauge, metrics, overview
from riverwatch_dagster.web.paging import page_of
from riverwatch_dagster.web.render import html

_LONGEST_SEARCH = 200


@dataclass
class Visit:
    """One request, and what it takes to answer it."""

    request: Request
    db: Database
    now: datetime
    load_report: Callable[[], Status]
    # Set once the client has hung up.
    abandoned: threading.Event

    def __post_init__(self) -> None:
        # The time of the oldest facts in the answer.
        self.as_of = self.now

    @cached_property
    def report(self) -> Status:
        report = self.load_report()
        self.as_of = min(report.as_of, self.now)
        return report


def overview_page(visit: Visit) -> Response:
    asked = visit.request.query_params
    words = asked.get("q", "").strip()[:_LONGEST_SEARCH]
    search = overview.Search(words, asked.get("group", ""), asked.get("show", ""), asked.get("order", ""))
    view = overview.load(visit.db, visit.report, search, _page_number(visit.request))
    return html(visit.request, "overview", report=visit.report, search=search, view=view)


def alarms_page(visit: Visit) -> Response:
    """An alarm about the source or Riverwatch itself is a banner, and its particulars are for the operator."""
    at_gauges = [incident for incident in visit.report.incidents if incident.site_code]
    page = page_of(at_gauges, _page_number(visit.request))
    return html(visit.request, "alarms", report=visit.report, page=page)


def gauge_page(visit: Visit) -> Response:
    site = site_of(visit.request)
    report = visit.report
    # This is empty for a gauge that has readings but is not watched.
    watched = [one for one in gauges.worst_first(report) if one.site_code == site]
    watched_series = [series for one in watched for series in one.series]
    span = _span(visit.request, default=gauge.usual_span(watched_series, visit.now))
    history = gauge.history(visit.db, site, gauge.SPANS[span], visit.now)
    if history is None:
        raise _unknown_gauge(site)
    with visit.db.transaction() as conn:
        standings = gauges.standings(conn, watched, history.window).get(site, [])
    return html(
        visit.request,
        "gauge",
        report=report,
        gauge=history,
        span=span,
        watched={standing.series.parameter_code: standing for standing in standings},
        alarms=[incident for incident in report.incidents if incident.site_code == site],
        blind_spots=[spot for spot in report.blind_spots if spot.site_code == site],
        silences=[silence for silence in report.silences if silence.site_code in (site, None)],
        groups=[group.name for group in report.groups if any(one.site_code == site for one in group.members)],
    )


def readings_file(visit: Visit) -> Response:
    """The file is built before it is sent, so that a slow download holds no connection to the database."""
    span = _span(visit.request, default="week")
    site = site_of(visit.request)
    if not gauge.is_known(visit.db, site):
        raise _unknown_gauge(site)
    start = visit.now - gauge.SPANS[span]
    first = start.date()
    last = visit.now.date()

    table = io.StringIO()
    with closing(export.rows(visit.db, "readings", [site], first, last)) as rows:
        names = next(rows)
        time_column = names.index("observed_at")
        still_wanted = takewhile(lambda _: not visit.abandoned.is_set(), rows)
        on_the_chart = (row for row in still_wanted if start <= row[time_column] <= visit.now)
        export.write_csv(chain([names], on_the_chart), table)
    if visit.abandoned.is_set():
        raise ClientDisconnect  # The table may be incomplete, and must not reach the cache.
    saved_as = f'attachment; filename="{site}-{first}-to-{last}.csv"'
    return Response(table.getvalue(), media_type="text/csv", headers={"Content-Disposition": saved_as})


def status_json(visit: Visit) -> Response:
    return Response(visit.report.to_json(), media_type="application/json")


def prometheus_metrics(visit: Visit) -> Response:
    return Response(metrics.render(visit.report), media_type=metrics.CONTENT_TYPE)


def site_of(request: Request) -> str:
    try:
        return site_code(request.path_params["site"])
    except ValueError as error:
        raise HTTPException(404, f"{error}.") from None


def _unknown_gauge(site: str) -> HTTPException:
    return HTTPException(404, f"Riverwatch does not watch gauge {site}.")


def _span(request: Request, default: str) -> str:
    span = request.query_params.get("span", default)
    if span not in gauge.SPANS:
        raise HTTPException(400, f"The span must be one of {', '.join(gauge.SPANS)}.")
    return span


def _page_number(request: Request) -> int:
    try:
        return int(request.query_params.get("page", 1))
    except ValueError:
        raise HTTPException(400, "The page must be a number.") from None
