"""The threads that read the database and render answers.

Each kind of request has its own few threads, so that a crowd asking for one kind cannot delay another.
"""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from starlette.requests import ClientDisconnect, Request

T = TypeVar("T")


class TooSlow(Exception):
    """The work was not done within the time that a client is made to wait."""


class Workers:
    """A queue, and the threads that serve it. Work that nobody waits for any longer leaves the queue."""

    def __init__(self, name: str, threads: int, patience_seconds: float) -> None:
        self._name = name
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix=name)
        self._patience_seconds = patience_seconds

    async def run(self, work: Callable[[], T]) -> T:
        """Do the work, even if the client hangs up meanwhile."""
        try:
            async with asyncio.timeout(self._patience_seconds):
                return await asyncio.wrap_future(self._pool.submit(work))
        except TimeoutError:
            raise TooSlow(f"{self._name} took more than {self._patience_seconds:g} s") from None

    async def run_while_connected(self, request: Request, work: Callable[[threading.Event], T]) -> T:
        """Do the work, unless the client hangs up first.

        A thread cannot be interrupted, so `work` is given an event that is set when its result is no longer wanted.
        """
        abandoned = threading.Event()
        working = asyncio.create_task(self.run(lambda: work(abandoned)))
        hanging_up = asyncio.create_task(_wait_for_hang_up(request))
        try:
            await asyncio.wait([working, hanging_up], return_when=asyncio.FIRST_COMPLETED)
            if not working.done():
                raise ClientDisconnect
            return working.result()
        finally:
            abandoned.set()
            working.cancel()
            hanging_up.cancel()


async def _wait_for_hang_up(request: Request) -> None:
    while True:
        message = await request.receive()
        if message["type"] == "http.disconnect":
            return
