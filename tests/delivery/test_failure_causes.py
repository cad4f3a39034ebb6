"""A message counts as delivered only if its body arrived, and a failure gives its cause without any secret.

Riverwatch sends `json://` itself, and `form://` through Apprise, so most cases try both.
"""

import logging
import socket
import subprocess
import sys
import threading

import httpx
import pytest
import requests

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.delivery.recipients import recipients
from riverwatch_dagster.delivery.send import unusable
from riverwatch_dagster.demo.server import Response
from tests.support.addresses import SECRET, address, failure, send, trickling
from tests.support.networks import self_signed, serve_tls
from tests.support.shell import free_port
from tests.support.world import RIVER, SITE

both_ways = pytest.mark.parametrize("scheme", ["json", "form"])


def move(sink, status):
    sink.answer = lambda request: (
        Response(status, headers={"Location": "/new"}) if request.path == "/old" else Response(200)
    )


@both_ways
@pytest.mark.parametrize("status", [301, 302, 303])
def test_a_redirect_that_would_drop_the_body_is_a_failure(sink, scheme, status):
    move(sink, status)
    cause = str(failure(sink.url(scheme, "/old")))
    assert f"answered {status}" in cause
    assert cause.endswith("a redirect; use the URL that it redirects to")
    assert [request.path for request in sink.requests] == ["/old"]


@both_ways
@pytest.mark.parametrize("status", [307, 308])
def test_a_redirect_that_keeps_the_body_is_followed(sink, scheme, status):
    move(sink, status)
    send(sink.url(scheme, "/old"))
    assert [b"Minor" in request.body for request in sink.requests if request.path == "/new"] == [True]


@both_ways
def test_the_url_can_allow_or_forbid_every_redirect(sink, scheme):
    move(sink, 302)
    send(sink.url(scheme, "/old?redirect=yes"))
    move(sink, 307)
    assert "answered 307" in str(failure(sink.url(scheme, "/old?redirect=no")))
    assert [request.path for request in sink.requests] == ["/old", "/new", "/old"]


def test_a_password_does_not_follow_a_redirect_to_another_server(sink):
    with type(sink)() as other:
        sink.answer = lambda request: Response(307, headers={"Location": other.origin})
        send(sink.url("json").replace("//", f"//ops:{SECRET}@"))
    assert ["authorization" in server.requests[0].headers for server in (sink, other)] == [True, False]


@pytest.mark.parametrize(
    ("scheme", "rest"),
    [("json", "/a"), ("form", "/a"), ("xml", "/a"), ("gotify", "/a"), ("apprise", "/a"), ("ntfy", "/a?mode=private")],
)
def test_a_refusal_is_named_by_its_status_and_its_text_is_not_quoted(sink, scheme, rest):
    sink.answer = lambda request: Response.json({"code": 40101, "error": SECRET}, 401)
    assert str(failure(sink.url(scheme, rest))).endswith(") answered 401 Unauthorized")


@pytest.mark.parametrize("scheme", ["json", "form", "mailto"])
def test_a_closed_port_says_so(scheme):
    refused = failure(f"{scheme}://ops:{SECRET}@127.0.0.1:{free_port()}?from=a@example.org&to=b@example.org")
    assert str(refused).endswith("refused the connection")
    assert not refused.has_timed_out


@pytest.mark.parametrize(
    ("scheme", "start"),
    [
        ("json", b"HTTP/1.1 200 OK\r\nSlow: "),
        ("json", b"HTTP/1.1 200 OK\r\nContent-Length: 9999\r\n\r\n"),
        ("form", b"HTTP/"),
        ("mailto", b"220 ready\r\n250-"),
    ],
)
def test_a_reply_that_trickles_in_for_ever_ends_at_the_deadline(scheme, start):
    with trickling(start) as port:
        cut_off = failure(f"{scheme}://127.0.0.1:{port}?from=a@example.org&to=b@example.org&rto=0.3")
    assert str(cut_off).endswith("did not answer within 0.3 s")
    assert cut_off.has_timed_out


@pytest.mark.parametrize("scheme", ["jsons", "forms"])
def test_a_timeout_in_connecting_gives_the_limit_that_passed(scheme):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        cause = failure(f"{scheme}://127.0.0.1:{silent.getsockname()[1]}/?cto=0.2")
    assert str(cause).endswith("did not accept a connection within 0.2 s")


@both_ways
def test_a_private_certificate_is_refused_until_it_is_trusted(sink, scheme, tmp_path, monkeypatch):
    certificate, key = self_signed(tmp_path)
    serve_tls(sink, certificate, key)
    assert str(failure(sink.url(scheme))).endswith("is not trusted; for a private CA, set SSL_CERT_FILE")
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    send(sink.url(scheme))
    assert len(sink.requests) == 1


def test_a_mail_server_that_refuses_the_recipient_says_so(mailbox):
    async def refuse(*_):
        return "550 No such user"

    mailbox.handle_RCPT = refuse
    assert str(failure(mailbox.address)).endswith("refused the recipient (SMTP 550)")


def test_a_url_that_cannot_be_read_stops_none_beside_it(sink):
    both = address(f"nosuch://{SECRET} {sink.url('json')}")
    assert unusable(both).startswith("address 1 cannot be used: not a URL that Apprise knows")
    recipients(both)[1].send("Minor flood", "", tone="info")
    assert sink.bodies[0]["title"] == "Minor flood"


@both_ways
def test_no_secret_reaches_a_log_and_the_users_own_requests_still_do(sink, scheme, caplog):
    caplog.set_level(logging.NOTSET + 1)

    def answer(request):
        if SECRET in request.path:
            # The user's code makes its requests in the middle of our send.
            for get in (httpx.get, requests.get):
                own = threading.Thread(target=get, args=[f"{sink.origin}/{get.__module__}"])
                own.start()
                own.join()
        return Response(401)

    sink.answer = answer
    failure(sink.url(scheme, f"/{SECRET}"))
    unusable(address(f"pagerduty://{SECRET}@key?region={SECRET}"))
    assert SECRET not in caplog.text
    assert "/httpx" in caplog.text and "/requests.api" in caplog.text
    assert logging.getLogger("urllib3.connectionpool").filters == []


def test_importing_delivery_changes_no_logger_or_variable():
    script = """
import logging, os, httpx, requests
def state():
    loggers = [logging.getLogger(name) for name in ("", "apprise", "httpx", "httpcore", "urllib3")]
    return [(one.level, list(one.filters), list(one.handlers)) for one in loggers], dict(os.environ)
before = state()
import riverwatch_dagster.delivery.send
assert state() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def flood_for(world, *urls, **more):
    subscribers = [{"name": name, "notify": [url]} for name, url in zip(("duty", "chief"), urls, strict=False)]
    world.configure(RIVER, subscribers=subscribers, **more)
    world.service.steady(SITE, world.now - HOUR, world.now + HOUR, 12)
    world.poll()
    return world.deliver()


def test_a_401_is_named_in_doctor_in_status_and_in_the_alarm(world, shell, webhook):
    webhook.react = lambda message: Response(401, SECRET.encode()) if message["path"] == f"/{SECRET}" else None
    flood_for(world, webhook.address(SECRET), webhook.address("chief"))
    for _ in range(3):
        world.poll(world.now + 15 * MINUTE)
        world.deliver()
    to_chief = " ".join(message["message"] for message in webhook.received if message["path"] == "/chief")
    for told in (to_chief, shell.quick("status"), shell.quick("doctor", expect=1)):
        assert "401 Unauthorized" in " ".join(told.split())
        assert SECRET not in told


def test_both_urls_in_one_variable_get_the_alert(world, webhook, monkeypatch):
    monkeypatch.setenv("DUTY_URL", f"{webhook.address('one')}, {webhook.address('two')}")
    assert flood_for(world, "${DUTY_URL}").errors == []
    assert sorted(message["path"] for message in webhook.received) == ["/one", "/two"]


def test_no_token_is_stored(world, webhook):
    flood_for(world, webhook.address(), public_url="https://rivers.example.org")
    token = webhook.received[0]["ack_url"].rpartition("/")[2]
    stored = f"{world.sql('TABLE outbox')} {world.sql('TABLE recipients')} {world.sql('TABLE ack_tokens')}"
    assert "Acknowledge: https://rivers.example.org/ack/" in stored
    assert token not in stored
