"""What the page shows from the NWS: impacts, crests and its own observations."""

import re
from datetime import UTC, datetime

from riverwatch_dagster.demo.nws import Entry, PastCrest
from tests.support.world import SITE, STAGES, at

IMPACTS = {11: "Water reaches Mill Road.", 16: "The <b>bridge</b> & ford close.", 21: "The levee is overtopped."}
CRESTS = [PastCrest(datetime(1972, 6, 23, 12, tzinfo=UTC), 24.5), PastCrest(datetime(2019, 5, 3, 12, tzinfo=UTC), 18)]


def test_the_present_level_is_marked_among_the_impacts_and_crests(world, site):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("12:00"), 16.5)
    world.service.nws.add(Entry("QUIL1", SITE, STAGES, impacts=IMPACTS, crests=CRESTS))
    world.poll()
    world.refresh()

    assert (
        "24.50 ft Record crest of June 1972 21.00 ft The levee is overtopped. 18.00 ft Crest of May 2019 "
        "16.50 ft Now, Sun 25 Aug 12:00 UTC 16.00 ft The <b>bridge</b> & ford close. 11.00 ft Water reaches Mill Road. "
        "Impacts and crests are from the National Weather Service."
    ) in site.words(f"/gauges/{SITE}")
    page = site.get(f"/gauges/{SITE}").text
    assert re.findall(r'class="impact reached">\s*<b>(\S+)', page) == ["16.00", "11.00"]
    assert "<b>bridge" not in page


def test_a_gauge_without_impacts_has_no_such_list_and_no_observation(world, site):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.service.nws.add(Entry("QUIL1", SITE, STAGES))
    world.poll()
    world.refresh()

    assert "What each level means" not in site.words(f"/gauges/{SITE}")
    assert site.get("/api/status").json()["series"][0]["nws_observation"] is None
