import pytest
from apprise.plugins import google_chat, jira, opsgenie, pagerduty, pushover, slack

from tests.support.addresses import Sink


@pytest.fixture
def sink(monkeypatch):
    """It also stands in for the services whose hosts are fixed."""
    with Sink() as server:
        monkeypatch.setattr(slack.NotifySlack, "webhook_url", server.origin + "/slack")
        monkeypatch.setattr(slack.NotifySlack, "api_url", server.origin + "/slack/{}")
        monkeypatch.setattr(pushover.NotifyPushover, "notify_url", server.origin + "/pushover")
        monkeypatch.setattr(google_chat.NotifyGoogleChat, "notify_url", server.origin + "/chat")
        for lookup in (opsgenie.OPSGENIE_API_LOOKUP, jira.JIRA_API_LOOKUP, pagerduty.PAGERDUTY_API_LOOKUP):
            for region in list(lookup):
                monkeypatch.setitem(lookup, region, f"{server.origin}/{region}")
        yield server
