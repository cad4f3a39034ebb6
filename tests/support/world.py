"""A scenario is a timeline: readings in, clock forward, messages out."""

from datetime import UTC, date, datetime

from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.clock import HOUR, MINUTE, Window, bucket_start, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.delivery.deliver import deliver
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.evaluation.rounds import count_new_checks
from riverwatch_dagster.history import checks, export, outdated, verify
from riverwatch_dagster.history.checks import CheckResult
from riverwatch_dagster.history.outdated import COMPUTED
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.backfill import Backfill
from riverwatch_dagster.notify import actions
from riverwatch_dagster.parameters import STAGE
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.status.report import load_status
from riverwatch_dagster.watch.poll import poll
from tests.support.service import LINKS, SINK, sink

SITE, OTHER = "01000001", "01000002"
DUTY = {"name": "duty", "notify": [SINK + "duty"]}
BACKUP = {"name": "backup", "notify": [SINK + "backup"], "gauges": []}
ESCALATING = [DUTY | {"escalate": {"after": "30m", "to": "backup"}}, BACKUP]
STAGES = {"minor": 10, "moderate": 15, "major": 20}
RIVER = {"site": SITE, "name": "Quill River", "flood_stages": STAGES}
QUILL = f"Quill River ({SITE})"


def at(clock, day=25):
    """An instant in August 2024, UTC: `at("14:05")`, `at("00:15", day=26)`."""
    return datetime.fromisoformat(f"2024-08-{day:02}T{clock}").replace(tzinfo=UTC)


def august(day):
    return date(2024, 8, day)


class World:
    def __init__(self, db, service):
        self.db, self.service = db, service
        self.now = at("12:00")
        service.clock = lambda: self.now
        self._messages_read = 0

    def follow_the_real_clock(self):
        self.now, self.service.clock = utcnow(), utcnow

    def configure(self, *gauges, **more):
        self.service.write_configuration(gauges or [SITE], **more)
        file = ConfigFile.find()
        self.config = file.parse()
        catalog.keep_in_step(self.db, file)

    def poll(self, now=None, *, leave_checks=False):
        """A poll run. One from cron judges everything; the daemon's leaves its checks to `outage_sensor`."""
        self.now = now or self.now
        result = poll(self.db, self.config, self.now)
        self.evaluate(with_checks=not leave_checks or count_new_checks(self.db, except_at=self.now) > 0)
        return result

    def sense_staleness(self, now=None):
        """The evaluation in a tick of `staleness_sensor`."""
        return self.evaluate(now, with_checks=False)

    def sense_outages(self, now=None):
        """The evaluation in a tick of `outage_sensor`. None if there are no new checks."""
        self.now = now or self.now
        return self.evaluate() if count_new_checks(self.db) else None

    def evaluate(self, now=None, **options):
        """Messages to the sink are sent at once. A test with a receiver of its own calls `deliver` when it likes."""
        self.now = now or self.now
        evaluation = evaluate(self.db, self.config, self.now, **options)
        if all(address.url.get_secret_value().startswith(sink()) for address in self.config.addresses):
            self.deliver()
        return evaluation

    def poll_at(self, *clocks, day=25):
        for clock in clocks:
            self.poll(at(clock, day))

    def poll_until(self, end, every=5 * MINUTE):
        while self.now + every <= end:
            self.poll(self.now + every)

    def refresh(self):
        """A sweep of the refresh queue, its drain, and the evaluation that follows."""
        refresh_queue.sweep(self.db, self.config, self.now)
        refresh_queue.drain(self.db, self.config, self.now)
        self.sense_staleness()

    def forecast(self, points, site=SITE):
        """The NWS issues a forecast, and Riverwatch fetches it. Each point is the hours after noon, and the stage."""
        issued = Forecast(self.now, [(at("12:00") + hours * HOUR, stage, 900) for hours, stage in points])
        self.service.nws.entries = [Entry("QUIL1", site, stages=STAGES, forecast=issued)]
        self.poll()
        refresh_queue.request(self.db, ["forecasts"], [site], self.now)
        self.refresh()

    def acknowledge(self):
        actions.acknowledge(self.db, [alarm.alarm_id for alarm in self.status().alarms], self.now)

    def token(self, name="duty"):
        """The token of the link in the latest message to the sink's address of that name."""
        return LINKS[name].rpartition("/")[2]

    def silence(self, site, until):
        actions.mute(self.db, Mute(site, until, "repairs"), self.now)

    def deliver(self):
        return deliver(self.db, self.config, self.now)

    def fetcher(self, say_waiting=print):
        return Backfill(self.db, self.config, self.now, say_waiting, lambda progress: None)

    def backfill(self, first, last=None):
        window = Window.of_days(first, last or first)
        progress = self.fetcher().window(window)
        self.materialize(window)
        return progress

    def materialize(self, window, assets=COMPUTED):
        for asset in assets:
            recompute(self.db, asset, window, self.now, whole=True)

    def drain(self):
        """What the recompute sensor does, until nothing is out of date."""
        for _ in range(10):
            if not (ranges := self.outdated_days()):
                return
            for days in ranges:
                for asset in COMPUTED:
                    recompute(self.db, asset, Window.of_days(*days), self.now)
        raise AssertionError(f"still out of date: {ranges}")

    def outdated_days(self, assets=COMPUTED):
        with self.db.transaction() as conn:
            return [tuple(days) for days in outdated.days(conn, assets, bucket_start(self.now))]

    def series_id(self, site=SITE, parameter=STAGE):
        return self.sql(
            "SELECT series_id FROM series WHERE (site_code, parameter_code) = (:s, :p)", s=site, p=parameter
        )[0][0]

    def record(self, *polled):
        """Polled checks of the first gauge, each (instant, status[, rtt_ms[, error]])."""
        series_id = self.series_id()
        with self.db.write() as conn:
            checks.record(conn, [CheckResult(series_id, *check) for check in polled])

    def sql(self, statement, **parameters):
        with self.db.transaction() as conn:
            result = run(conn, statement, **parameters)
            return result.all() if result.returns_rows else None

    def table(self, name, site=SITE):
        """As exported. The source's site is the empty string, and None is every site."""
        names, *rows = export.rows(self.db, name, None if site is None else [site])
        return [dict(zip(names, row, strict=True)) for row in rows]

    def column(self, name, column, site=SITE):
        return [row[column] for row in self.table(name, site)]

    def events(self, *kinds, site=None):
        return [event for event in self.table("events", site) if event["kind"] in kinds]

    def status(self):
        return load_status(self.db, self.now)

    def health(self, site=SITE):
        return next(series for series in self.status().series if series.site_code == site)

    def messages(self):
        """What has entered the outbox since the last look."""
        rows = self.sql("SELECT * FROM outbox WHERE position > :read", read=self._messages_read)
        self._messages_read = max((row.position for row in rows), default=self._messages_read)
        # Threads finish in any order, so those of one instant are given in the order of the configuration.
        order = {name: place for place, name in enumerate(self.config.by_name)}
        return sorted(rows, key=lambda row: (row.created_at, order.get(row.subscriber, -1), row.position))

    def titles(self):
        return [message.title for message in self.messages()]

    def computed(self):
        return {name: self.table(name, site=None) for name in COMPUTED}

    def assert_consistent(self):
        """Once drained, `verify` is clean, and the tables equal one computation from scratch."""
        if self.service.clock is utcnow:
            self.now = utcnow()
        self.drain()
        everything = Window.all_until(self.now)
        assert verify.buckets_against_checks(self.db, everything, self.now).examples == []
        assert verify.days_against_buckets(self.db, everything, self.now).examples == []
        drained = self.computed()
        self.sql(
            "DELETE FROM check_results WHERE origin = 'derived';"
            "TRUNCATE rollup_15m, rollup_daily, daily_values, outages, outdated"
        )
        self.materialize(everything)
        assert drained == self.computed()
