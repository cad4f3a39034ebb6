"""The simulated rivers and the configuration behind `database.sql`."""

from riverwatch_dagster.clock import BUCKET, HOUR
from riverwatch_dagster.demo.nws import Entry, Forecast
from tests.support.world import STAGES, at

_SITES = [f"010000{number}" for number in range(21, 40)]
# In flood at noon.
REMINDED, LINKED, COMMANDED, CRESTED, STEPPED, MUTED, RISEN = _SITES[:7]
# Out of flood by noon.
ENDED, EASED = _SITES[7:9]
# With another alarm about the level.
FAST, FAR, RULED, FORECAST = _SITES[9:13]
# Silent, or not to be believed.
OBSERVED, LOST, CLIMBING, DEAD, FLAKY, DROPPED = _SITES[13:]

NAMES = {
    REMINDED: "Reminded River",
    LINKED: "Linked River",
    COMMANDED: "Commanded River",
    CRESTED: "Crested River",
    STEPPED: "Stepped River",
    MUTED: "Muted River",
    RISEN: "Risen River",
    ENDED: "Ended River",
    EASED: "Eased River",
    FAST: "Fast River",
    FAR: "Far River",
    RULED: "Ruled River",
    FORECAST: "Forecast River",
    OBSERVED: "Observed River",
    LOST: "Lost River",
    CLIMBING: "Climbing River",
    DEAD: "Dead River",
    FLAKY: "Flaky River",
    DROPPED: "Dropped River",
}
_OWN_SETTINGS = {
    FAR: {"flood_stages": {}},
    FORECAST: {},
    OBSERVED: {},
    FLAKY: {"flood_stages": STAGES, "reports_every": "15m", "stale_after": "20m"},
}

_START, _END, _EVERY = at("06:30"), at("20:00"), HOUR / 2
# Half-hourly stages from 06:30. Each river then stays at its last one.
_REPORTING = {
    REMINDED: [12],
    LINKED: [9.8, 9.8, 10.2],
    COMMANDED: [11],
    CRESTED: [16.8, 17, 16.8, 16.4, 16.2, 16],
    STEPPED: [10.5, 10.5, 11.2, 12, 13],
    MUTED: [*[9.5] * 7, 10.5],
    RISEN: [*[9.5] * 9, 10.5],
    ENDED: [10.6, 10.4, 9.5, 9.2, 9],
    EASED: [*[10.4] * 9, 9.6, 9.4],
    FAST: [*[3] * 8, 4.2, 5.5],
    FAR: [7.5, 8.4, 9.3, 10.2, 11.1, 12],
    RULED: [7],
    FORECAST: [8],
    DROPPED: [12, 12, 0.3],
}
# These have no readings after 07:00.
_SILENT = {OBSERVED: [12, 12], LOST: [12, 12], CLIMBING: [8.5, 9], DEAD: [3, 3]}


def set_up(world):
    """No river changes between noon and 20:00. FAST and FAR also have ten imported days at about 3 ft."""
    world.configure(
        *({"site": site, "name": NAMES[site], **_OWN_SETTINGS.get(site, {"flood_stages": STAGES})} for site in _SITES),
        usgs={"poll_every": "15m"},
        groups=[{"name": "upper", "gauges": [REMINDED, DEAD]}],
        alarms=[{"name": "low-field", "site": RULED, "above": 6}],
        subscribers=[
            {"name": "duty", "notify": ["${DUTY_URL}"], "escalate": {"after": "4h30m", "to": "backup"}},
            {"name": "backup", "notify": ["${BACKUP_URL}"], "gauges": []},
            {"name": "pager", "notify": ["${PAGER_URL}"], "gauges": [STEPPED], "topics": ["floods"]},
            {"name": "remote", "notify": ["${REMOTE_URL}"], "gauges": [RISEN]},
        ],
        digests=[{"name": "morning", "cron": "0 11 * * *", "to": ["remote"]}],
        public_url="https://rivers.example.org",
    )
    service = world.service
    for site, values in _REPORTING.items():
        to_the_end = [values[-1]] * ((_END - _START) // _EVERY + 1 - len(values))
        service.feed(site, _START, values + to_the_end, every=_EVERY)
    for site, values in _SILENT.items():
        service.feed(site, _START, values, every=_EVERY)

    # Three outages, and then it is steady.
    for clock in ("06:45", "08:00", "09:15"):
        service.steady(FLAKY, at(clock), at(clock) + BUCKET, 4)
    service.steady(FLAKY, at("10:30"), _END, 4)

    forecast = Forecast(at("06:00"), [(at("12:00", day=27), 11, 900), (at("12:00", day=28), 9, 700)])
    service.nws.add(Entry("FCST1", FORECAST, STAGES, forecast=forecast))
    service.nws.add(Entry("OBSV1", OBSERVED, STAGES, observed=(at("09:30"), 15.5, None)))
