"""The simulated rivers and the configuration behind `database.sql`."""

from tests.support.world import at

ACKNOWLEDGED, RISEN, RULED, DEAD, SILENCED = (f"0100000{number}" for number in range(1, 6))


def set_up(world):
    """RISEN floods at noon. DEAD's last reading is at 09:00. The others stay as they are until 14:00."""
    world.configure(
        ACKNOWLEDGED,
        {"site": RISEN, "name": "Quill River", "flood_stages": {"minor": 10, "major": 20}},
        {"site": RULED, "parameters": ["stage", "discharge"]},
        DEAD,
        {"site": SILENCED, "flood_stages": {"minor": 10}},
        groups=[{"name": "upper", "gauges": [ACKNOWLEDGED, DEAD]}],
        alarms=[{"name": "low-field", "site": RULED, "above": 6}],
        subscribers=[{"name": "duty", "notify": ["${DUTY_URL}"]}],
        digests=[{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}],
    )
    service, start, end = world.service, at("08:30"), at("14:00")
    service.flood_stages[ACKNOWLEDGED] = {"action": 8, "minor": 10, "moderate": 14}
    service.steady(ACKNOWLEDGED, start, end, 15)
    service.steady(RISEN, start, at("11:45"), 9.5)
    service.steady(RISEN, at("12:00"), end, 10.5)
    service.steady(RULED, start, end, 7)
    service.steady(RULED, start, end, 1200, parameter="00060")
    service.steady(DEAD, start, at("09:00"), 3)
    service.steady(SILENCED, start, at("11:30"), 9.5)
    service.steady(SILENCED, at("11:45"), end, 10.25)
