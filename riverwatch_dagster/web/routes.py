"""The addresses of the status page: which workers answer each one, and whether the answer may come from the cache."""

import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from http import HTTPStatus

from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.routing import Route

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.notify import ack_links
from riverwatch_dagster.status.report import load_situation, not_watching_warning
from riverwatch_dagster.watch import watching
from riverwatch_dagster.web import ack, pages
from riverwatch_dagster.web.cache import Answer, Cache
from riverwatch_dagster.web.leases import Leases, viewer_of
from riverwatch_dagster.web.pages import Visit
from riverwatch_dagster.web.render import html
from riverwatch_dagster.web.workers import TooSlow, Workers

Page = Callable[[Visit], Response]


class Routes:
    def __init__(self, database: Callable[[], Database], clock: Callable[[], datetime]) -> None:
        self._database = database
        self._clock = clock
        self._cache = Cache()
        self._leases = Leases(database, clock())
        # Each thread uses one connection at a time, so a crowd leaves the rest of them to the polls.
        self._pages = Workers("A page", threads=2, patience_seconds=20)
        self._downloads = Workers("A download", threads=1, patience_seconds=60)
        self._acknowledgements = Workers("An acknowledgement", threads=2, patience_seconds=20)
        self._health_checks = Workers("The health check", threads=1, patience_seconds=1.8)

    def all(self) -> list[Route]:
        return [
            Route("/", partial(self._cached, self._pages, pages.overview_page)),
            Route("/alarms", partial(self._cached, self._pages, pages.alarms_page)),
            Route("/gauges/{site}.csv", partial(self._cached, self._downloads, pages.readings_file)),
            Route("/gauges/{site}", self._gauge),
            Route(ack.PATH + "{hidden:path}", self._ack, methods=["GET", "POST"]),
            Route("/api/status", partial(self._cached, self._pages, pages.status_json)),
            Route("/metrics", partial(self._cached, self._pages, pages.prometheus_metrics)),
            Route("/healthz", self._healthz),
        ]

    async def _cached(self, workers: Workers, page: Page, request: Request) -> Response:
        cache = self._cache
        asked_at = self._clock()
        url = f"{request.scope['path']}?{request.query_params}"

        def build_answer(abandoned: threading.Event) -> Answer:
            now = self._clock()
            # A request ahead of this one in the queue may have asked for the same.
            if answer := cache.answer(url, asked_at, now):
                return answer
            db = self._database()
            visit = Visit(request, db, now, partial(cache.report, db, asked_at, now), abandoned)
            response = page(visit)
            answer = Answer.of(response, visit.as_of)
            cache.keep(url, answer)
            return answer

        answer = cache.answer(url, asked_at, asked_at) or await workers.run_while_connected(request, build_answer)
        return answer.response_to(request)

    async def _gauge(self, request: Request) -> Response:
        response = await self._cached(self._pages, pages.gauge_page, request)
        lease = (pages.site_of(request), viewer_of(request), self._clock())
        if self._leases.claim_renewal(*lease):
            with suppress(TooSlow):  # The visitor needs the page more than the lease.
                await self._pages.run(partial(self._leases.renew, *lease))
        return response

    async def _ack(self, request: Request) -> Response:
        """A press of the button counts even if the phone then loses its connection."""
        return await self._acknowledgements.run(partial(self._answer_link, request))

    def _answer_link(self, request: Request) -> Response:
        db = self._database()
        now = self._clock()
        # Only a POST changes anything, because previews and mail scanners follow links.
        is_pressed = request.method == "POST"
        act = ack_links.use if is_pressed else ack_links.look_up
        link = act(db, request.scope[ack.TOKEN], now)
        if link is None:
            return html(request, "ack_unknown", 404, lapses_after=ack_links.LAPSES_AFTER)
        if is_pressed:
            # The visitor's next page must show this. Work that is under way still holds the old cache, and fills that.
            self._cache = Cache()
            if "text/html" in request.headers.get("Accept", ""):
                # A browser cannot go back to the answer to a form. The address is relative, and so holds no token.
                return RedirectResponse("?pressed", HTTPStatus.SEE_OTHER)
        situation = load_situation(db, now, public=True, own_rules=ack.own_rules(db, link.subscriber))
        return html(request, "ack", report=situation, link=ack.describe(link, situation))

    async def _healthz(self, request: Request) -> Response:
        return await self._health_checks.run_while_connected(request, lambda _: self._check_health())

    def _check_health(self) -> Response:
        """This is about Riverwatch alone, because restarting it would not fix USGS."""
        with self._database().transaction() as conn:
            state = watching.check(conn, self._clock())
        if state.is_watching:
            return PlainTextResponse("ok\n")
        return PlainTextResponse(not_watching_warning(state) + "\n", 503)
