"""From USGS publishing a reading of a river in flood to the message, with and without the extra fetches."""

from collections.abc import Iterator
from datetime import timedelta

from benchmarks.alerting import Phones
from benchmarks.figures import beside
from benchmarks.waiting import free_port, sleep_until, until
from benchmarks.workshop import RIVERWATCH, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import STAGE

SITE = "93000000"
POLL_EVERY = 5 * MINUTE
# The worst moment to publish is just after a fetch.
JUST_AFTER = timedelta(seconds=15)


def measure(workshop: Workshop) -> Iterator[str]:
    phones = workshop.stack.enter_context(Phones())
    series = TimeSeries(SITE, STAGE, [Sample(utcnow().replace(microsecond=0) - BUCKET, "29")])
    workshop.service.add(series)
    often = _start(workshop, phones, "1m")
    _start(workshop, phones, "never")
    until(lambda: phones.heard("/1m", "minor") and phones.heard("/never", "minor"))

    now = utcnow()
    next_poll = now.replace(minute=now.minute // 5 * 5, second=0, microsecond=0) + POLL_EVERY
    published_at = next_poll + JUST_AFTER
    sleep_until(published_at)
    series.put([Sample(published_at, "30.5")])
    workshop.service.replies.clear()
    with_extra, polls_only = (
        (until(lambda path=path: phones.heard(path, "moderate flood:")) - published_at).total_seconds()  # type: ignore[misc]
        for path in ("/1m", "/never")
    )
    yield beside("a published reading to its message", with_extra, "with polls alone", polls_only, "90 s")

    cycle = f"spent_at > '{published_at}' AND spent_at <= '{published_at + POLL_EVERY}'"
    sleep_until(published_at + POLL_EVERY)
    [(requests,)] = sql(often.database, f"SELECT sum(requests) FROM riverwatch.quota_ledger WHERE {cycle}")
    yield f"requests an hour, polls included: {requests * (HOUR // POLL_EVERY)}"


def _start(workshop: Workshop, phones: Phones, every: str) -> Installation:
    side = workshop.ours()
    side.use_new_database()
    gauge = {"site": SITE, "parameters": ["stage"], "flood_stages": {"minor": 28, "moderate": 30}}
    duty = {"name": "duty", "notify": f"{phones.origin.replace('http', 'json')}/{every}"}
    side.configure([gauge], subscribers=[duty], usgs={"high_water_every": every})
    side.apply_configuration()
    sql(side.database, "UPDATE riverwatch.series SET history_requested = true")
    side.start(RIVERWATCH, "up", "--port", free_port(), "--status-port", free_port())
    return side
