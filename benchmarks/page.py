"""The status page under a crowd, beside a static file from the same server."""

import asyncio
import re
import socket
import time
from collections.abc import Iterator

from benchmarks import seed
from benchmarks.figures import beside, duration
from benchmarks.workshop import RIVERWATCH, Installation, Workshop
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import DAY, Window, bucket_start, utcnow
from riverwatch_dagster.notify import ack_links

GAUGES = 30
CLIENTS = 10
ABANDONED_DOWNLOADS = 200
# Longer than the cache keeps a page, so that the cost of making it again is counted.
SECONDS = 6


def measure(workshop: Workshop) -> Iterator[str]:
    side = workshop.ours()
    token = _prepare(side)
    port = _serve(side)
    gauge_page = f"/gauges/{seed.sites(1)[0]}"

    static_rate = asyncio.run(_rate(port, "/static/page.css"))
    for name, path in (("the overview", "/"), ("a gauge's page", gauge_page)):
        rate = asyncio.run(_rate(port, path))
        yield beside(name, rate, "a static file", static_rate, "0.25 or more", unit=lambda r: f"{r:,.0f} a second")

    slowest = asyncio.run(_slowest_under_load(port, ["/healthz", f"/ack/{token}"]))
    yield f"the slowest health check or acknowledgement page under load: {duration(slowest)} (target: 2 s)"


def _prepare(side: Installation) -> str:
    """Store a month for each gauge, and return the token of an acknowledgement link."""
    side.configure([{"site": site, "flood_stages": {"minor": 28}} for site in seed.sites(GAUGES)])
    now = bucket_start(utcnow())
    with side.in_this_process():
        db, _ = configured()
        seed.polled(db, Window(now - 30 * DAY, now))
        with db.write() as conn:
            token = ack_links.new_token()
            ack_links.save(conn, [ack_links.Issued(token, "duty", [])], now)
            return token


def _serve(side: Installation) -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port: int = probe.getsockname()[1]
    side.start(RIVERWATCH, "page", "--port", port)
    for _ in range(300):
        try:
            socket.create_connection(("127.0.0.1", port)).close()
        except ConnectionRefusedError:
            time.sleep(0.1)
        else:
            return port
    raise RuntimeError("the status page did not start")


def _request(path: str) -> bytes:
    return f"GET {path} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip\r\n\r\n".encode()


async def _get(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, path: str) -> int:
    """Return the status. This client is as small as it can be, so that the server is what is measured."""
    writer.write(_request(path))
    head = await reader.readuntil(b"\r\n\r\n")
    length = re.search(rb"content-length: (\d+)", head, re.IGNORECASE)
    if length is None:
        raise RuntimeError(f"{path} was answered without a length")
    await reader.readexactly(int(length[1]))
    return int(head.split()[1])


async def _rate(port: int, path: str) -> float:
    """Requests a second. A `{}` in the path is replaced by a number, so that no answer can come from the cache."""
    answered = 0
    start = time.monotonic()

    async def client(number: int) -> None:
        nonlocal answered
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while time.monotonic() < start + SECONDS:
            status = await _get(reader, writer, path.format(f"{number}-{answered}"))
            if status != 200:
                raise RuntimeError(f"{path} was answered with {status}")
            answered += 1
        writer.close()

    await asyncio.gather(*(client(number) for number in range(CLIENTS)))
    return answered / (time.monotonic() - start)


async def _slowest_under_load(port: int, paths: list[str]) -> float:
    """The load is a crowd that asks for pages which are not cached, after many downloads that were abandoned."""
    for number in range(ABANDONED_DOWNLOADS):
        _, downloader = await asyncio.open_connection("127.0.0.1", port)
        downloader.write(_request(f"/gauges/{seed.sites(GAUGES)[number % GAUGES]}.csv?span=year"))
        downloader.close()
    crowd = asyncio.create_task(_rate(port, "/?visitor={}"))

    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    slowest = 0.0
    while not crowd.done():
        for path in paths:
            start = time.monotonic()
            await _get(reader, writer, path)
            slowest = max(slowest, time.monotonic() - start)
        await asyncio.sleep(0.2)
    writer.close()
    await crowd
    return slowest
