"""The simulated rivers and the configuration behind `database.sql`."""

from riverwatch_dagster.demo.nws import Entry, Forecast
from tests.support.world import STAGES, at

REMINDED, ACKNOWLEDGED, CRESTED, LOST, DEAD, RULED, FORECAST, RISEN = (f"0100001{number}" for number in range(1, 9))


def set_up(world):
    """RISEN floods at noon. LOST and DEAD were last read at 07:00. No river changes between noon and 20:00."""
    world.configure(
        {"site": REMINDED, "name": "Reminded River", "flood_stages": STAGES},
        {"site": ACKNOWLEDGED, "name": "Acknowledged River", "flood_stages": STAGES},
        {"site": CRESTED, "name": "Crested River", "flood_stages": STAGES},
        {"site": LOST, "name": "Lost River", "flood_stages": STAGES},
        {"site": DEAD, "name": "Dead River"},
        {"site": RULED, "name": "Ruled River", "parameters": ["stage", "discharge"]},
        {"site": FORECAST, "name": "Forecast River"},
        {"site": RISEN, "name": "Risen River", "flood_stages": STAGES},
        groups=[{"name": "upper", "gauges": [REMINDED, DEAD]}],
        alarms=[{"name": "low-field", "site": RULED, "above": 6}],
        subscribers=[
            {"name": "duty", "notify": ["${DUTY_URL}"], "escalate": {"after": "30m", "to": "backup"}},
            {"name": "backup", "notify": ["${BACKUP_URL}"], "gauges": []},
        ],
        digests=[{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}],
        public_url="https://rivers.example.org",
    )
    service, start, end = world.service, at("06:30"), at("20:00")

    # It rises by more than 2 ft within the category `minor`, which the release told only in a reminder.
    service.feed(REMINDED, start, [10.5, 10.5, 10.5, 11, 11.5, 12, 12.5])
    service.steady(REMINDED, at("08:15"), end, 13)

    service.steady(ACKNOWLEDGED, start, at("08:45"), 9.8)
    service.steady(ACKNOWLEDGED, at("09:00"), end, 10.2)

    # Its crest is hours old at the upgrade.
    service.feed(CRESTED, start, [16.6, 16.8, 17, 17, 16.8, 16.6, 16.4, 16.2])
    service.steady(CRESTED, at("08:30"), end, 16)

    service.steady(LOST, start, at("07:00"), 12)
    service.steady(DEAD, start, at("07:00"), 3)
    service.steady(RULED, start, end, 7)
    service.steady(RULED, start, end, 1200, parameter="00060")

    service.steady(FORECAST, start, end, 8)
    forecast = Forecast(at("06:00"), [(at("12:00", day=27), 11, 900), (at("12:00", day=28), 9, 700)])
    service.nws.add(Entry("FCST1", FORECAST, STAGES, forecast=forecast))

    service.steady(RISEN, start, at("11:45"), 9.5)
    service.steady(RISEN, at("12:00"), end, 10.5)
