"""In whatever order readings, revisions, polls and partition runs come, the tables end as if computed once."""

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import groupby, pairwise

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, bucket_start
from riverwatch_dagster.history.outdated import COMPUTED, Span
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.ingest.store import Reading, note_fetched, store
from tests.support.world import SITE, at

START, DAYS, STALE_AFTER = at("00:00", day=20), 4, 45 * MINUTE

days = st.integers(0, DAYS - 1)
# Mostly around midnight, where days depend on one another.
instants = st.builds(
    lambda day, minutes: min(max(START, START + day * DAY + minutes * 5 * MINUTE), START + DAYS * DAY - HOUR),
    st.integers(0, DAYS),
    st.integers(-24, 24) | st.integers(0, 287),
)
steps = st.one_of(
    st.tuples(st.just("store"), instants, st.lists(st.none() | st.integers(-3, 9), min_size=1, max_size=8)),
    st.tuples(st.just("poll"), instants, st.lists(st.booleans(), min_size=1, max_size=5)),
    st.tuples(st.just("fetch"), days, st.none()),
    st.tuples(st.just("run"), days, st.tuples(st.sets(st.sampled_from(COMPUTED), min_size=1), st.booleans())),
    st.tuples(st.just("drain"), st.none(), st.none()),
)


class Reference:
    """The design's rules, written plainly and with none of Riverwatch's code."""

    def __init__(self):
        self.readings, self.polled, self.fetched_days = {}, {}, set()

    def usable_by(self, instant):
        return max((t for t, value in self.readings.items() if value is not None and t <= instant), default=None)

    def checks(self):
        checks, polled_buckets = dict(self.polled), {bucket_start(t) for t in self.polled}
        for bucket in (START + day * DAY + i * BUCKET for day in self.fetched_days for i in range(96)):
            if bucket not in polled_buckets and (newest := self.usable_by(bucket)):
                checks[bucket] = bucket - newest <= STALE_AFTER
        return sorted(checks.items())

    def outages(self):
        found, is_open, previous = [], False, None
        for instant, is_up in self.checks():
            if previous and instant - previous[0] > DAY:
                if is_open:
                    found[-1][1], is_open = previous[0], False
            elif previous and previous[1] == is_up == is_open:
                if is_open:
                    found[-1][1] = instant
                else:
                    found.append([previous[0], None, self.usable_by(previous[0])])
                is_open = not is_open
            previous = instant, is_up
        return [tuple(outage) for outage in found]

    def days(self):
        checks = self.checks()
        values = [(t, value) for t, value in self.readings.items() if value is not None]
        for day in sorted({t.date() for t, _ in checks + values}):
            today = [(t, is_up) for t, is_up in checks if t.date() == day]
            buckets = [[is_up for _, is_up in group] for _, group in groupby(today, lambda c: bucket_start(c[0]))]
            share = sum(Fraction(100 * sum(b), len(b) * len(buckets)) for b in buckets)
            up_pct = (Decimal(share.numerator) / share.denominator).quantize(Decimal("0.01"), ROUND_HALF_UP)
            downs = sum(was and not is_up and t.date() == day for (_, was), (t, is_up) in pairwise(checks))
            levels = [value for t, value in values if t.date() == day]
            yield day, len(today), up_pct if today else None, downs, len(levels), max(levels, default=None)


def take(world, reference, step):
    action, when, what = step
    series_id = world.series_id()
    if action == "store":
        readings = {when + i * BUCKET: value for i, value in enumerate(what)}
        reference.readings |= readings
        with world.db.write() as conn:
            rows = [Reading(t, None if value is None else Decimal(value)) for t, value in readings.items()]
            store(conn, {series_id: rows}, world.now)
    elif action == "poll":
        polled = {when + i * 5 * MINUTE: is_up for i, is_up in enumerate(what)}
        reference.polled |= polled
        world.record(*((t, "up") if is_up else (t, "down", None, f"error at {t}") for t, is_up in polled.items()))
    elif action == "fetch":
        reference.fetched_days.add(when)
        with world.db.write() as conn:
            note_fetched(conn, [Span(series_id, START + when * DAY, START + (when + 1) * DAY)])
    elif action == "run":
        assets, whole = what
        for asset in sorted(assets):
            recompute(world.db, asset, Window(START + when * DAY, START + (when + 1) * DAY), world.now, whole=whole)
    else:
        world.drain()


@pytest.fixture
def world(world):
    world.configure({"site": SITE, "stale_after": "45m"})
    return world


@settings(
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate, Phase.shrink],
)
@given(st.lists(steps, min_size=6, max_size=20))
def test_the_tables_equal_one_computation_from_scratch(world, timeline):
    tables = ("usgs_readings", *COMPUTED, "outdated")
    world.sql(
        "".join(f"DELETE FROM {table};" for table in tables) + "UPDATE inventory SET fetched = '{}', newest_at = NULL"
    )
    reference = Reference()
    for step in timeline:
        take(world, reference, step)
    world.drain()

    def rows(table, *columns):
        return [tuple(row[column] for column in columns) for row in world.table(table)]

    assert rows("check_results", "checked_at", "status") == [
        (t, "up" if up else "down") for t, up in reference.checks()
    ]
    assert rows("outages", "start_ts", "end_ts", "last_reading_at") == reference.outages()
    daily = rows("rollup_daily", "bucket_date", "checks", "up_pct", "down_events", "readings", "max_value")
    assert daily == list(reference.days())
    world.assert_consistent()


def rising(first, count):
    return [Decimal(first) + Decimal(step) / 10 for step in range(count)]


# Pieces of a river, laid over one another: rises, flat stretches of hours or days, spikes, and readings with no value.
pieces = st.tuples(
    st.integers(0, 60) | st.integers(0, 250),
    st.one_of(
        st.builds(rising, st.sampled_from([2, 5]), st.integers(1, 40)),
        st.builds(lambda held: rising(5, 24) + [Decimal("7.3")] * held, st.sampled_from([3, 9, 130])),
        st.builds(lambda count: [Decimal("7.3")] * count, st.sampled_from([1, 6, 130])),
        st.lists(st.sampled_from([None, Decimal(30), Decimal("7.3")]), min_size=1, max_size=3),
    ),
    st.none() | st.just("all") | days,
)


def test_suspect_readings_equal_one_screening_from_scratch(world):
    series_id, everything, kinds_seen = world.series_id(), Window.all_until(world.now), set()

    @settings(max_examples=20, derandomize=True, database=None, deadline=None, phases=[Phase.generate, Phase.shrink])
    @given(st.lists(pieces, min_size=4, max_size=12))
    def check(timeline):
        world.sql("DELETE FROM usgs_readings; DELETE FROM suspect_readings; DELETE FROM outdated")
        for offset, values, then in timeline:
            with world.db.write() as conn:
                readings = [Reading(START + (offset + i) * BUCKET, value) for i, value in enumerate(values)]
                store(conn, {series_id: readings}, world.now)
            if then is not None:
                window = everything if then == "all" else Window(START + then * DAY, START + (then + 1) * DAY)
                recompute(world.db, "suspect_readings", window, world.now)
        recompute(world.db, "suspect_readings", everything, world.now)
        piecemeal = world.table("suspect_readings")
        kinds_seen.update(row["kind"] for row in piecemeal)
        world.sql("DELETE FROM suspect_readings")
        world.materialize(everything, ["suspect_readings"])
        assert piecemeal == world.table("suspect_readings")

    check()
    assert kinds_seen == {"spike", "stuck", "drop"}


def test_the_current_day_is_right_at_every_hour_though_its_earlier_hours_change(world):
    reference = Reference()
    # At each hour, a change: mostly the newest readings and polls, but also ones behind the day's subtotal.
    for hour, back in [(1, 1), (5, 1), (6, 1), (9, 7), (10, 1), (7, 1), (23, 1), (24, 1), (25, 20), (26, 3), (29, 1)]:
        world.now, changed = START + hour * HOUR + BUCKET, START + (hour - back) * HOUR
        take(world, reference, ("store", changed, [hour, None, -hour]))
        take(world, reference, ("poll", changed, [True, hour % 2 == 0, True]))
        world.drain()
        if max(reference.polled) < world.now:  # Otherwise the clock was put back.
            columns = ("bucket_date", "checks", "up_pct", "down_events", "readings", "max_value")
            assert [tuple(row[key] for key in columns) for row in world.table("rollup_daily")] == list(reference.days())
    assert world.sql("SELECT until FROM day_subtotals") == [(START + 27 * HOUR,)]
    world.assert_consistent()
