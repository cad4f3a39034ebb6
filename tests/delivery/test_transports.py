"""What each service is sent, and the options of its URL."""

import ssl

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from apprise import Apprise, AppriseAsset

from riverwatch_dagster.delivery.recipients import NotSent, recipients
from riverwatch_dagster.demo.server import Response
from tests.support.addresses import SECRET, address, failure, recipient, send
from tests.support.networks import self_signed, serve_tls
from tests.support.shell import free_port

PUSHOVER = f"pover://{'u' * 30}@{'t' * 30}"
SLACK = "slack://T1JJ3T3L2/A1BRTD4JD/TIiajkdnlazkcOXrIdevi7FQ"
LINK = "https://rivers.example.org/ack/a-_b_-c__d__e_"


def send_with_apprise(url, title, body):
    asset = AppriseAsset(app_id="Riverwatch", app_desc="Riverwatch", image_url_mask="", image_url_logo="")
    assert Apprise(url, asset=asset).notify(body, title, "failure", "text")


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "/a%20b/c%2Fd/",
        "/hook?+X-Token=a%20b&+User-Agent=mine&-key=1%262",
        "/hook?:message=text&:version=&:team=roads",
        "/hook?method=get&format=html",
        "/hook?format=markdown&emojis=yes",
    ],
)
def test_a_webhook_gets_what_apprise_would_send_and_our_two_fields(sink, rest):
    url = sink.url("json", rest).replace("//", "//ops:p%C3%A4ss%40@")
    send_with_apprise(url, "Río *Weir*", "12.5 ft <rising> :smile:\n")
    send(url, "Río *Weir*", "12.5 ft <rising> :smile:\n", payload={"alarms": [{"kind": "flood"}]})
    theirs, ours = sink.requests
    assert sink.bodies[1] == sink.bodies[0] | {"alarms": [{"kind": "flood"}], "ack_url": None}
    assert (ours.path, ours.query) == (theirs.path, theirs.query)
    for name in ("authorization", "content-type", "user-agent", "x-token"):
        assert ours.headers.get(name) == theirs.headers.get(name)


@pytest.mark.parametrize("scheme", ["json", "form"])
def test_a_urls_own_retry_and_optional_apply(sink, scheme):
    sink.answer = lambda request: Response(503 if len(sink.requests) != 3 else 200)
    send(sink.url(scheme, "/?retry=5&wait=0"))
    assert len(sink.requests) == 3
    send(sink.url(scheme, "/?optional=yes"))
    assert len(sink.requests) == 4


@pytest.mark.parametrize(
    "url", [SLACK, f"{SLACK}/%23rivers?footer=no", "slack://gauges@xoxb-1234-1234-abcd/+C012:17.5"]
)
def test_slack_gets_what_apprise_would_send_and_a_fallback_text(sink, url):
    sink.answer = lambda request: Response(200, b'{"ok": true}' if "chat.post" in request.path else b"ok")
    send_with_apprise(url, "Mill & Weir", "It is at 12 ft.")
    send(url, "Mill & Weir", "It is at 12 ft.")
    theirs, ours = sink.bodies
    assert ours["attachments"][0].pop("fallback") == "Mill &amp; Weir"
    for body in (theirs, ours):
        body["attachments"][0].pop("ts", None)
    assert ours == theirs
    assert len({(request.path, request.headers.get("authorization")) for request in sink.requests}) == 1


def test_slacks_refusal_with_a_200_is_a_failure(sink):
    sink.answer = lambda request: Response.json({"ok": False, "error": "channel_not_found"})
    assert str(failure("slack://xoxb-1234-1234-abcd/rivers")).endswith("refused the message (channel_not_found)")


def test_a_link_survives_google_chat(sink):
    send("gchat://space/key/token", "Minor flood", f"Fox_s *Weir*. Acknowledge: {LINK}")
    assert f"<{LINK}>" in sink.bodies[0]["text"]


def test_a_link_survives_teams(sink, tmp_path, monkeypatch):
    # Its URL is always HTTPS.

    certificate, key = self_signed(tmp_path)
    serve_tls(sink, certificate, key)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    send(sink.origin.replace("https", "workflows") + "/flow/signature", body=f"*Weir*. See {LINK}.")
    text = sink.bodies[0]["attachments"][0]["content"]["body"][-1]["text"]
    assert text == rf"\*Weir\*\. See [{LINK}]({LINK})\."


@pytest.mark.parametrize(("option", "priorities"), [("", [None, "high"]), ("&priority=low", ["low", "low"])])
def test_ntfy_gets_its_high_priority_for_what_is_urgent_unless_the_url_sets_one(sink, option, priorities):
    for is_urgent in (False, True):
        send(sink.url("ntfy", "/rivers?mode=private" + option), is_urgent=is_urgent)
    assert [request.headers.get("x-priority") for request in sink.requests] == priorities


def test_gotify_and_pushover_get_theirs(sink):
    send(sink.url("gotify", "/token"), is_urgent=True)
    assert sink.bodies[0]["priority"] == 8
    sink.requests.clear()
    send(PUSHOVER, is_urgent=True)
    assert sink.forms[0]["priority"] == "1"


def test_each_topic_of_a_url_is_a_recipient_with_a_lasting_key(sink):
    both = recipients(address(sink.url("ntfy", "/one/two?mode=private")))
    # These are stored, so they must not change.
    assert [one.key for one in both] == ["596c9c01a0c8", "5538d1fc0718"]
    both[1].send("Minor flood", "It is at 12 ft.", tone="failure")
    assert [body["topic"] for body in sink.bodies] == ["two"]


def test_mail_is_marked_when_urgent_and_carries_a_digests_html(mailbox):
    send(mailbox.address + "&cc=chief@example.org", body="Mill <b>", is_urgent=True)
    send(mailbox.address, html="<p>All is <em>well</em></p>")
    alert, digest = mailbox.received
    assert (alert["X-Priority"], alert["Cc"], digest["X-Priority"]) == ("1", "chief@example.org", None)
    assert "Mill <b>" in alert.get_body(["plain"]).get_content()
    assert "<em>well</em>" in digest.get_body(["html"]).get_content()


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS", "ignore:Session.login_data")
@pytest.mark.parametrize("mode", ["starttls", "ssl"])
def test_mail_logs_in_over_tls(mailbox, tmp_path, monkeypatch, mode):
    certificate, key = self_signed(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)

    def check(server, session, envelope, mechanism, login):
        return AuthResult(success=login.password == SECRET.encode(), handled=False)

    tls = {"tls_context" if mode == "starttls" else "ssl_context": context}
    server = Controller(mailbox, "127.0.0.1", free_port(), authenticator=check, auth_require_tls=False, **tls)
    server.start()
    url = f"mailtos://ops:{{}}@127.0.0.1:{server.port}?mode={mode}&from=a@example.org&to=b@example.org"
    try:
        send(url.format(SECRET))
        assert str(failure(url.format("wrong"))).endswith("refused the user name or password (SMTP 535)")
    finally:
        server.stop()
    assert [mail["Subject"] for mail in mailbox.received] == ["Minor flood"]


def test_pushover_and_each_mail_server_have_a_limit_on_connections():
    urls = [
        PUSHOVER,
        *(f"mailto://{host}?from=a@example.org" for host in ("a.example", "b.example")),
        "json://a.example",
    ]
    assert [(recipient(url).connection_group, recipient(url).most_connections) for url in urls] == [
        ("Pushover", 2),
        ("mail a.example:25", 4),
        ("mail b.example:25", 4),
        (None, None),
    ]


@pytest.mark.parametrize("scheme", ["opsgenie", "jira"])
def test_an_alert_names_all_its_responders_at_once_and_is_closed_by_its_alias(sink, scheme):
    pager = recipient(f"{scheme}://key1/%23roads/@chief?region=eu&tags=rivers,flood&+basin=Skagit")
    pager.trigger("rw-1 a/b", "Major flood", "It is at 22 ft.", "critical")
    pager.resolve("rw-1 a/b", "Flood over")
    assert [request.target for request in sink.requests] == ["/eu", "/eu/rw-1%20a%2Fb/close?identifierType=alias"]
    assert {request.headers["authorization"] for request in sink.requests} == {"GenieKey key1"}
    assert sink.bodies == [
        {
            "source": "Riverwatch",
            "alias": "rw-1 a/b",
            "message": "Major flood",
            "description": "It is at 22 ft.",
            "priority": "P1",
            "responders": [{"type": "team", "name": "roads"}, {"type": "user", "username": "chief"}],
            "details": {"type": "failure", "basin": "Skagit"},
            "tags": ["rivers", "flood"],
        },
        {"source": "Riverwatch", "note": "Flood over"},
    ]


def test_pagerduty_gets_what_apprise_would_send(sink):
    url = "pagerduty://routing@key/county/rivers?group=g&class=c&click=https://r.example&+basin=Skagit&severity=info"
    send_with_apprise(f"{url}&dedup=rw-1", "Major flood", "It is at 22 ft.")
    recipient(url).trigger("rw-1", "Major flood", "It is at 22 ft.", "critical")
    recipient(url).resolve("rw-1", "Flood over")
    theirs, ours, end = sink.bodies
    assert ours == theirs
    assert end == {"routing_key": "routing", "event_action": "resolve", "dedup_key": "rw-1"}


def test_a_text_for_a_pager_is_not_counted_as_sent(sink):
    with pytest.raises(NotSent, match="is a pager, and takes only incidents"):
        send("jira://key1", tone="info")
    assert sink.requests == []
