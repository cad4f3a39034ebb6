"""A message counts as delivered only if its body arrived, and a failure gives its cause without any secret."""

import socket
import threading
from contextlib import suppress

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.demo.server import Response, Server
from tests.support.shell import free_port
from tests.support.world import RIVER, SITE

SECRET = "hunter2hunter2"


class Moved(Server):
    """Redirects `/old` to `/new`, which takes anything."""

    def __init__(self, status):
        self.status = status
        self.bodies = []

    def respond(self, request):
        if request.path == "/old":
            return Response(self.status, headers={"Location": "/new"})
        self.bodies.append(request.body)
        return Response(200)


def flood_for(world, *urls, **more):
    subscribers = [{"name": name, "notify": [url]} for name, url in zip(("duty", "chief"), urls, strict=False)]
    world.configure(RIVER, subscribers=subscribers, **more)
    world.service.steady(SITE, world.now - HOUR, world.now + HOUR, 12)
    world.poll()
    return world.deliver()


@pytest.mark.parametrize("status", [301, 302, 303])
def test_a_redirect_that_would_drop_the_body_is_a_failure(world, shell, status):
    with Moved(status) as hook:
        delivered = flood_for(world, hook.origin.replace("http", "json") + "/old")
        assert f"answered {status}" in shell.quick("doctor", "--send-test", expect=1)
    assert delivered.sent == 0
    assert "use the URL that it redirects to" in delivered.errors[0]
    assert hook.bodies == []


@pytest.mark.parametrize("status", [307, 308])
def test_a_redirect_that_keeps_the_body_is_followed(world, status):
    with Moved(status) as hook:
        delivered = flood_for(world, hook.origin.replace("http", "json") + "/old")
    assert delivered.sent == 1
    assert [b"Minor flood" in body for body in hook.bodies] == [True]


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


def test_a_closed_port_says_so(world):
    (error,) = flood_for(world, f"json://ops:{SECRET}@127.0.0.1:{free_port()}/hook").errors
    assert error.endswith("refused the connection")
    assert SECRET not in error


def test_a_mail_server_that_refuses_the_recipient_says_so(world, mailbox):
    async def refuse(*_):
        return "550 No such user"

    mailbox.handle_RCPT = refuse
    (error,) = flood_for(world, mailbox.address).errors
    assert error.endswith("refused the recipient (SMTP 550)")


def test_a_reply_that_trickles_in_forever_is_cut_off_at_the_timeout(world):
    finished = threading.Event()

    def trickle(listener):
        with listener.accept()[0] as client, suppress(OSError):
            client.sendall(b"HTTP/")
            while not finished.wait(0.1):
                client.sendall(b"x")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=trickle, args=[listener], daemon=True).start()
        delivered = flood_for(world, f"json://127.0.0.1:{listener.getsockname()[1]}/hook?rto=1")
        finished.set()
    assert delivered.sent == 0
    assert delivered.errors[0].endswith("did not answer within 1 s")


def test_both_urls_in_one_variable_get_the_alert(world, webhook, monkeypatch):
    monkeypatch.setenv("DUTY_URL", f"{webhook.address('one')}, {webhook.address('two')}")
    assert flood_for(world, "${DUTY_URL}").errors == []
    assert sorted(message["path"] for message in webhook.received) == ["/one", "/two"]


def test_a_token_is_kept_only_until_its_message_is_delivered(world, webhook):
    webhook.react = lambda message: Response(503)
    flood_for(world, webhook.address(), public_url="https://rivers.example.org")
    token = webhook.received[0]["ack_url"].rpartition("/")[2]

    def rows_with_the_token():
        return world.sql("SELECT count(*) FROM outbox WHERE strpos(outbox::text, :token) > 0", token=token)[0][0]

    assert rows_with_the_token() == 1
    webhook.react = lambda message: None
    assert world.deliver().sent == 1
    assert rows_with_the_token() == 0
