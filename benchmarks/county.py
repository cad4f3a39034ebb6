"""An installation with many subscribers, each with a webhook on loopback, and rivers that flood on request."""

import asyncio
import re
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple, Self

from benchmarks import seed
from benchmarks.workshop import RIVERWATCH, SCRIPTS, Finished, Workshop, sql
from riverwatch_dagster.clock import BUCKET, utcnow
from riverwatch_dagster.delivery.courier import THREADS
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import STAGE

FLOOD_STAGES = {"minor": 28, "moderate": 30}


class Webhooks:
    """Answers at once, except on paths that end in /hangs. Its one thread costs little beside a sender."""

    def __init__(self) -> None:
        # By path: when each message about a flood came, on the monotonic clock.
        self.arrivals: dict[str, list[float]] = {}

    def __enter__(self) -> Self:
        self._loop = asyncio.new_event_loop()
        self._server = self._loop.run_until_complete(asyncio.start_server(self._serve, "127.0.0.1", 0, backlog=1024))
        self.address = f"json://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        threading.Thread(target=self._loop.run_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._loop.call_soon_threadsafe(self._server.close)
        self._loop.call_soon_threadsafe(self._loop.stop)

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(ConnectionError, asyncio.IncompleteReadError):
            head = (await reader.readuntil(b"\r\n\r\n")).decode()
            length = re.search(r"content-length: (\d+)", head, re.IGNORECASE)
            body = await reader.readexactly(int(length[1]) if length else 0)
            path = head.split()[1]
            if path.endswith("/hangs"):
                await reader.read()
            else:
                if b" flood" in body:
                    self.arrivals.setdefault(path, []).append(time.monotonic())
                writer.write(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
        writer.close()


class Told(NamedTuple):
    """The seconds from USGS's reply to the first message about a flood, and to the last."""

    first: float
    last: float


class County:
    """Every subscriber watches every gauge. It has been polled once, with the rivers calm."""

    def __init__(self, workshop: Workshop, subscribers: int, *, gauges: int = 1, hanging: int = 0) -> None:
        self.subscribers = subscribers
        self.webhooks = workshop.stack.enter_context(Webhooks())
        self.side = workshop.ours()
        self._service = workshop.service
        calm = [Sample(utcnow().replace(microsecond=0) - back * BUCKET, "20") for back in (3, 2, 1)]
        sites = seed.sites(gauges)
        self._series = [TimeSeries(site, STAGE, calm) for site in sites]
        self._service.series.clear()
        for series in self._series:
            self._service.add(series)
        self._service.replies.clear()

        # Those that hang come first, where they hold up the others most.
        paths = [*(f"{number}/hangs" for number in range(hanging)), *range(subscribers)]
        self.side.use_new_database()
        self.side.configure(
            [{"site": site, "parameters": ["stage"], "flood_stages": FLOOD_STAGES} for site in sites],
            subscribers=[
                {"name": f"person {number:05}", "notify": f"{self.webhooks.address}/{path}"}
                for number, path in enumerate(paths)
            ],
            usgs={"poll_every": "1m"},
        )
        self.side.apply_configuration()
        self.side.skip_refreshes()
        sql(self.side.database, "UPDATE riverwatch.series SET history_requested = true")
        self.poll()

    def poll(self) -> Finished:
        return self.side.time(RIVERWATCH, "poll")

    def rise_to(self, category: str) -> None:
        """Publish a reading in a flood category at every gauge, and forget the messages so far."""
        level = FLOOD_STAGES[category] + 0.5
        now = utcnow().replace(microsecond=0)
        for series in self._series:
            series.put([Sample(now, str(level))])
        self._service.replies.clear()
        self._service.readings_sent_at.clear()
        self.webhooks.arrivals.clear()

    def is_told(self) -> bool:
        return len(self.webhooks.arrivals) == self.subscribers

    def told(self) -> Told:
        if not self.is_told():
            raise RuntimeError(f"only {len(self.webhooks.arrivals):,} of {self.subscribers:,} were told")
        arrivals = [at for times in self.webhooks.arrivals.values() for at in times]
        start = self._service.readings_sent_at[0]
        return Told(min(arrivals) - start, max(arrivals) - start)

    def flood_and_poll(self) -> tuple[Told, Finished]:
        self.rise_to("minor")
        finished = self.poll()
        return self.told(), finished

    def bare_apprise(self) -> float:
        """The seconds in which Apprise alone sends as many messages, on as many threads."""
        arguments = (self.webhooks.address, self.subscribers, THREADS)
        return float(self.side.time(sys.executable, SCRIPTS / "bare_apprise.py", *arguments).output)
