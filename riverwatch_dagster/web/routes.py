"""What each address answers."""

import hashlib
import io
import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy.exc import DBAPIError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from riverwatch_dagster.config.values import site_code
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history import export
from riverwatch_dagster.notify import ack_links
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.status import gauges
from riverwatch_dagster.status.report import Status, load_status, warnings
from riverwatch_dagster.watch import health
from riverwatch_dagster.web import ack, gauge, metrics, overview
from riverwatch_dagster.web.gauge import GaugeHistory
from riverwatch_dagster.web.paging import page_of
from riverwatch_dagster.web.render import html
from riverwatch_dagster.web.reports import Reports

# There are few enough addresses to try them all, so a hash without a key would hide none.
_VIEWER_KEY = secrets.token_bytes(16)
_LONGEST_SEARCH = 100

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Routes:
    database: Callable[[], Database]
    clock: Callable[[], datetime]
    reports: Reports = field(default_factory=Reports)

    def overview(self, request: Request) -> Response:
        asked = request.query_params
        words = asked.get("q", "").strip()[:_LONGEST_SEARCH]
        search = overview.Search(words, asked.get("group", ""), asked.get("show", ""))
        report = self._report()
        view = overview.load(self.database(), report, search, _page_number(request))
        return html(request, "overview", report=report, alarms=report.incidents, search=search, view=view)

    def alarms(self, request: Request) -> Response:
        report = self._report()
        page = page_of(report.incidents, _page_number(request))
        return html(request, "alarms", report=report, page=page)

    def gauge(self, request: Request) -> Response:
        site, report, now = _site(request), self._report(), self.clock()
        found = [one for one in gauges.worst_first(report) if one.site_code == site]
        span = _span(request, gauge.usual_span([series for one in found for series in one.series], now))
        history = self._history(site, span, now)
        self._take_lease(request, site, now)
        with self.database().transaction() as conn:
            standings = gauges.standings(conn, found, history.window).get(site, [])
        return html(
            request,
            "gauge",
            report=report,
            gauge=history,
            span=span,
            watched={standing.series.parameter_code: standing for standing in standings},
            alarms=[incident for incident in report.incidents if incident.site_code == site],
            blind_spots=[spot for spot in report.blind_spots if spot.site_code == site],
        )

    def ack(self, request: Request) -> Response:
        """Only a POST changes anything, since previews and mail scanners follow links."""
        db, now = self.database(), self.clock()
        act = ack_links.use if request.method == "POST" else ack_links.look_up
        if not (link := act(db, request.scope[ack.TOKEN], now)):
            return html(request, "ack_unknown", 404, lapses_after=ack_links.LAPSES_AFTER)
        report = load_status(db, now)  # A shared one may have been begun before the acknowledgement.
        return html(request, "ack", report=report, link=ack.describe(link, report))

    def readings(self, request: Request) -> Response:
        """Built before it is sent, so that a slow download holds no connection to the database."""
        span, now = _span(request), self.clock()
        site, table = self._history(_site(request), "day", now).site_code, io.StringIO()
        first = (now - gauge.SPANS[span]).date()
        export.write_csv(export.rows(self.database(), "readings", [site], first, now.date()), table)
        saved_as = f'attachment; filename="{site}-{first}-to-{now.date()}.csv"'
        return Response(table.getvalue(), media_type="text/csv", headers={"Content-Disposition": saved_as})

    def api_status(self, _: Request) -> Response:
        return Response(self._report().to_json(), media_type="application/json")

    def metrics(self, _: Request) -> Response:
        return Response(metrics.render(self._report()), media_type=metrics.CONTENT_TYPE)

    def healthz(self, _: Request) -> Response:
        """About Riverwatch alone: restarting it would not mend USGS."""
        now = self.clock()
        with self.database().transaction() as conn:
            source = health.source(conn, now)
        if source.is_polling:
            return PlainTextResponse("ok\n")
        return PlainTextResponse(warnings(source, "UTC", now)[0] + "\n", 503)

    def _report(self) -> Status:
        return self.reports.current(self.database(), self.clock())

    def _history(self, site: str, span: str, now: datetime) -> GaugeHistory:
        if history := gauge.history(self.database(), site, gauge.SPANS[span], now):
            return history
        raise HTTPException(404, f"Riverwatch does not watch gauge {site}.")

    def _take_lease(self, request: Request, site: str, now: datetime) -> None:
        address = request.client.host if request.client else ""
        viewer = hashlib.blake2s(address.encode(), key=_VIEWER_KEY, digest_size=8).hexdigest()
        try:
            refresh_queue.take_lease(self.database(), site, viewer, now)
        except DBAPIError as error:  # A full disk or a read-only replica can still show the river.
            log.warning("Could not take a lease on %s: %s", site, str(error.orig).partition("\n")[0])


def _site(request: Request) -> str:
    try:
        return site_code(request.path_params["site"])
    except ValueError as error:
        raise HTTPException(404, f"{error}.") from None


def _span(request: Request, otherwise: str = "week") -> str:
    if (span := request.query_params.get("span", otherwise)) in gauge.SPANS:
        return span
    raise HTTPException(400, f"The span must be one of {', '.join(gauge.SPANS)}.")


def _page_number(request: Request) -> int:
    try:
        return int(request.query_params.get("page", 1))
    except ValueError:
        raise HTTPException(400, "The page must be a number.") from None
