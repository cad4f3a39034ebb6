import pytest

from riverwatch_dagster.clock import DAY, HOUR, bucket_start, utcnow
from riverwatch_dagster.db.database import connect
from tests.support.shell import Shell
from tests.support.world import OTHER, SITE, World


class Basin(World):
    """On the real clock: one gauge in flood, and one that was silent for six hours yesterday."""

    def __init__(self, db, service, webhook):
        super().__init__(db, service)
        self.follow_the_real_clock()
        self.webhook, self.start = webhook, bucket_start(utcnow())
        service.steady(SITE, self.start - 3 * DAY, self.start + HOUR)
        service.steady(OTHER, self.start - 3 * DAY, self.start - 30 * HOUR)
        service.steady(OTHER, self.start - 24 * HOUR, self.start + HOUR)
        self.configure(
            {"site": SITE, "flood_stages": {"minor": 4}},
            OTHER,
            subscribers=[{"name": "duty", "notify": [webhook.address()]}],
            usgs={"poll_every": "1m"},
        )
        self.days = ("--from", (self.start - 3 * DAY).date(), "--to", self.start.date())

    def assert_whole(self):
        """No reading is missing, the tables equal a recompute, and the flood was announced."""
        for site in (SITE, OTHER):
            sent = {sample.at for sample in self.service.one(site).samples if sample.at <= self.start}
            assert sent <= set(self.column("readings", "observed_at", site))
        self.assert_consistent()
        assert len(self.table("outages", OTHER)) == 1
        assert any(title.startswith("Minor flood") for title in self.webhook.titles)


@pytest.fixture
def basin(service, webhook):
    """With the embedded database, as `riverwatch up` has it."""
    basin = Basin(connect(), service, webhook)
    yield basin
    basin.db.engine.dispose()


@pytest.fixture
def shell(service):
    with Shell(service) as commands:
        yield commands


@pytest.fixture
def calm(db, service, webhook):
    world = World(db, service)
    world.follow_the_real_clock()
    service.steady(SITE, bucket_start(world.now) - 3 * HOUR, world.now)
    world.configure(
        {"site": SITE, "flood_stages": {"minor": 10}, "stale_after": "5h"},
        subscribers=[{"name": "duty", "notify": [webhook.address()]}],
        usgs={"poll_every": "1m"},
    )
    world.sql("UPDATE series SET history_requested = true")
    return world
