"""The HTTP server that the status page runs in, set up to outlast clients that connect and then do nothing."""

import asyncio
import resource
from contextlib import suppress
from typing import Any

import uvicorn
from starlette.types import ASGIApp
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

IDLE_SECONDS = 10.0
_OPEN_FILES = 8192


def configuration(app: ASGIApp, **options: Any) -> uvicorn.Config:
    # The page has no WebSocket, and a connection that had been upgraded to one would escape the idle limit.
    return uvicorn.Config(app, http=_ClosesIdleConnections, ws="none", server_header=False, **options)


def serve(app: ASGIApp, host: str, port: int) -> None:
    """Returns when the process is told to stop."""
    _allow_many_connections()
    settings = configuration(app, host=host, port=port, log_level="warning", timeout_graceful_shutdown=5)
    with suppress(KeyboardInterrupt):
        uvicorn.Server(settings).run()


def _allow_many_connections() -> None:
    """Each connection is an open file, and the usual limit of 1,024 is smaller than a town."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


class _ClosesIdleConnections(HttpToolsProtocol):
    """Also closes a connection that never completes a request, or that stops reading its answer.

    Uvicorn's own keep-alive timeout starts only after an answer, and a single byte cancels it.
    """

    _idle_check: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._check_later()

    def on_response_complete(self) -> None:
        super().on_response_complete()
        self._check_later()

    def connection_lost(self, exc: Exception | None) -> None:
        if self._idle_check:
            self._idle_check.cancel()
        super().connection_lost(exc)

    def _check_later(self) -> None:
        if self._idle_check:
            self._idle_check.cancel()
        unsent = self.transport.get_write_buffer_size()
        self._idle_check = self.loop.call_later(IDLE_SECONDS, self._close_if_idle, unsent)

    def _close_if_idle(self, unsent_before: int) -> None:
        unsent = self.transport.get_write_buffer_size()
        is_reading_its_answer = unsent > 0 and unsent != unsent_before
        is_waiting_for_us = unsent == 0 and self.cycle is not None and not self.cycle.response_complete
        if is_reading_its_answer or is_waiting_for_us:
            self._check_later()
        else:
            self.transport.abort()
