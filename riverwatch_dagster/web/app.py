"""The routes."""

from collections.abc import Callable
from datetime import datetime

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.notify import status
from riverwatch_dagster.watch import health


def build(database: Callable[[], Database], clock: Callable[[], datetime]) -> Starlette:
    def api_status(_: Request) -> Response:
        return Response(status.report(database(), clock()).to_json(), media_type="application/json")

    def healthz(_: Request) -> Response:
        with database().transaction() as conn:
            is_polling = health.source(conn, clock()).is_polling
        return PlainTextResponse("ok\n") if is_polling else PlainTextResponse("not polling\n", 503)

    return Starlette(routes=[Route("/api/status", api_status), Route("/healthz", healthz)])
