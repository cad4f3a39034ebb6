"""What a level means, from the NWS's impact statements and past crests."""

import json
from datetime import UTC, datetime

import pytest

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.demo.nws import Entry, PastCrest
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.nws import replies
from tests.support.nws import asked_again
from tests.support.timeline import NOON, ramp, read, said, watch
from tests.support.world import DUTY, SITE, STAGES

IMPACTS = {9: "Simulated: the towpath floods.", 11: "Simulated: Ferry Lane floods.", 16: "Simulated: the town floods."}


def crest(year, month, stage, **more):
    return PastCrest(datetime(year, month, 15, tzinfo=UTC), stage, **more)


CRESTS = [crest(1990, 11, 21), crest(2019, 5, 14), crest(2022, 3, 10.5), crest(1921, 12, 40, old_datum=True)]


def river_at(world, values, gauge=None, **entry):
    world.configure({"site": SITE, "name": "Quill River", **(gauge or {})}, subscribers=[DUTY])
    world.service.feed(SITE, NOON - HOUR, [values[0]] * 4 + values)
    world.service.nws.add(Entry("QUIL1", SITE, **{"stages": STAGES, "impacts": IMPACTS, "crests": CRESTS} | entry))
    world.poll()
    world.refresh()
    return read(world)


def test_a_message_gives_the_level_once_then_its_meaning_then_what_comes_next(world):
    (message,) = river_at(world, [12], {"note": "Close the weir"})
    assert said([message]).count("12.00 ft") == 1
    parts = ["highest since May 2019 (NWS)", "NWS impact at 11.00 ft: Simulated: Ferry Lane", "Close the weir", "Next:"]
    places = [message.body.index(part) for part in parts]
    assert places == sorted(places)
    assert "towpath" not in message.body


def test_passing_the_record_is_a_step_and_a_crest_on_an_old_datum_is_no_record(world):
    river_at(world, [20.6, *ramp(20.6, 21.4, 2)])
    world.acknowledge()
    (message,) = watch(world, 2, every=15)
    assert "at 21.10 ft" in message.title
    assert "This is the highest that the NWS lists since 1990." in message.body


def test_nothing_of_the_nwss_is_used_while_the_datums_differ(world):
    messages = river_at(world, [12] * 20, {"flood_stages": STAGES}, datum=400)
    reminders = watch(world, 4)
    assert reminders
    assert "NWS" not in said(messages + reminders)


@pytest.mark.parametrize(
    "damage",
    [
        {"impacts": None, "crests": None},
        {"impacts": "none", "crests": []},
        {"impacts": [{"stage": "high"}, 7, {"stage": 11, "statement": None}], "crests": {"historic": [{"stage": 30}]}},
        {
            "impacts": [{"stage": 11, "statement": "\x00" + "long " * 9000}],
            "crests": {"recent": [{"occurredTime": ""}]},
        },
    ],
)
def test_malformed_impacts_and_crests_cost_no_alert(world, damage):
    def damaged(request):
        if not request.path.endswith(SITE):
            return None
        reply = json.loads(world.service.truth(request).body)
        reply["flood"] |= damage
        return Response.json(reply)

    world.service.fault = damaged
    (message,) = river_at(world, [12])
    assert message.title.startswith("Minor flood")
    assert len(message.body) < 1500


def test_an_answer_without_impacts_erases_none(world):
    river_at(world, [12] * 20)
    world.service.nws.entries[0].impacts = {}
    world.service.nws.entries[0].crests = []
    asked_again(world, NOON + HOUR)
    assert "Ferry Lane" in said(watch(world, 3))


def test_the_recorded_reply_has_impacts_and_crests(shared_data):
    body = (shared_data / "nwps" / "gauge_BRKM2_01646500.json").read_bytes()
    flood = json.loads(body)["flood"]
    gauge = replies.parse_gauge(body, "01646500", None)
    assert [impact.stage for impact in gauge.impacts] == [impact["stage"] for impact in flood["impacts"]]
    on_our_datum = [crest["stage"] for crest in flood["crests"]["historic"] if not crest["olddatum"]]
    assert max(crest.stage for crest in gauge.crests) == max(on_our_datum)
