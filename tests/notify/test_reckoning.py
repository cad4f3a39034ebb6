"""Readers who are alike share the work of finding what they are owed, and nobody gets another's news."""

import pytest

from riverwatch_dagster.notify import policy
from riverwatch_dagster.notify.reckoning import Reckoning
from tests.support.timeline import NOON, ramp, watch
from tests.support.world import RIVER, SINK, SITE


def subscriber(name, **more):
    return {"name": name, "notify": [SINK + name], **more}


@pytest.fixture
def reckonings(monkeypatch):
    """Check each delivery's reckoning against the policy, and keep what it found by subscriber."""
    found = []
    owed_to_all = policy.owed_to_all

    def checked(readers, state):
        expected, next_escalation = owed_to_all(readers, state)
        reckoning = Reckoning(readers, state)
        shared = [reckoning.owed_to(reader) for reader in readers]
        assert shared == expected
        found.append({owed.reader.subscriber.name: owed for owed in shared})
        return expected, next_escalation

    monkeypatch.setattr(policy, "owed_to_all", checked)
    return found


def test_subscribers_who_differ_only_in_name_share_their_notices(memory, reckonings):
    memory.configure(RIVER, subscribers=[subscriber("ann"), subscriber("bob")])
    memory.service.feed(SITE, NOON, [11])
    memory.poll()
    ann, bob = reckonings[-1].values()
    assert len(ann.notices) == 1 and ann.notices is bob.notices


def test_whatever_sets_a_reader_apart_gives_them_their_own_news(memory, reckonings):
    subscribers = [
        *map(subscriber, ["plain", "owner", "answers", "refuses", "contact", "colleague"]),
        subscriber("escalates", escalate={"after": "30m", "to": ["contact"]}),
        subscriber("answered for", notify=[SINK + "other"], escalate={"after": "9h", "to": ["colleague"]}),
        subscriber("resident", role="public"),
        subscriber("choosy", min_category="moderate"),
        subscriber("eager", remind_every="30m"),
        subscriber("floods", topics=["floods"]),
        subscriber("floods refused", notify=[SINK + "refused"], topics=["floods"]),
        subscriber("pager", notify=["pagerduty://key@token"]),
    ]
    rules = [{"name": "barn", "site": SITE, "above": 8, "to": ["owner"]}]
    memory.configure(RIVER, subscribers=subscribers, alarms=rules)
    for name in ("refuses", "floods refused"):
        memory.inboxes[name, 1].is_refusing = True
    memory.service.feed(SITE, NOON, [11, *ramp(11, 15.5, 12), *ramp(15.5, 7, 12), *[7] * 12])
    memory.poll()
    watch(memory, 1)
    for name in ("answers", "colleague"):
        memory.acknowledge(by=name)
    watch(memory, 3)
    memory.configure(RIVER, subscribers=[*subscribers, subscriber("newcomer")], alarms=rules)
    watch(memory, 5)

    def kinds(name):
        return {notice.alarm.kind.name for one in reckonings for notice in one[name].notices.values()}

    assert "rule" in kinds("owner") - kinds("plain")
    assert "address_failing" in kinds("plain") - kinds("floods")
    assert any(one["contact"].called for one in reckonings)
