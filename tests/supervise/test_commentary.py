from riverwatch_dagster.supervise import commentary
from tests.support.world import SITE, at


def test_a_blind_spot_is_printed_once(world, monkeypatch):
    monkeypatch.setattr(commentary, "_BLIND_SPOT_SECONDS", 0)
    world.configure(SITE)
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()
    world.refresh()
    up = commentary.Commentary()
    [line] = up.news(world.db)
    assert SITE in line and "flood_stages" in line
    assert not list(up.news(world.db))
