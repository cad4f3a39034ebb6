"""The simulator, with its own time taken out."""

import time

from riverwatch_dagster.demo.server import Request, Response
from riverwatch_dagster.demo.simulator import Simulator


class Rehearsed(Simulator):
    """Builds each reply once. A timed run must ask only what a rehearsal has asked."""

    def __init__(self) -> None:
        super().__init__()
        self.replies: dict[tuple[str, bytes], Response] = {}
        self.requests = 0
        self.unrehearsed: list[str] = []
        # When each request for readings was answered, on the monotonic clock.
        self.readings_sent_at: list[float] = []

    def respond(self, request: Request) -> Response:
        key = request.target, request.body
        self.requests += 1
        if key not in self.replies:
            self.unrehearsed.append(request.target)
            self.replies[key] = super().respond(request)
        if "continuous/" in request.path:
            self.readings_sent_at.append(time.monotonic())
        return self.replies[key]

    def start_counting(self) -> None:
        self.requests, self.unrehearsed = 0, []

    def require_rehearsed(self) -> None:
        if self.unrehearsed:
            raise RuntimeError(f"a reply was built during a timed run: {self.unrehearsed[0][:300]}")
