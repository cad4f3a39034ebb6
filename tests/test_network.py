"""One set of certificate and proxy settings serves USGS, the NWS, addresses and the heartbeat."""

import os
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.delivery import heartbeat
from riverwatch_dagster.network import certificates
from tests.support.networks import SocksProxy, self_signed, serve_tls
from tests.support.nws import STAGES, refreshed
from tests.support.world import SITE


@pytest.fixture(autouse=True)
def plain_network(monkeypatch):
    for name in ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_DIR"):
        monkeypatch.setenv(name, "")
    for name in list(os.environ):
        if name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)


def in_flood(world, webhook):
    duty = {"name": "duty", "notify": [webhook.address()]}
    world.configure(SITE, subscribers=[duty], heartbeat_url=f"{webhook.origin}/ping")
    world.service.flood_stages[SITE] = STAGES
    world.service.steady(SITE, world.now - HOUR, world.now, 11)


def assert_all_four_work(world, webhook):
    assert world.poll().error is None
    refreshed(world)
    world.sense_staleness()
    assert world.deliver().errors == []
    assert heartbeat.ping(world.db, world.config, world.now) is None
    assert [title.split(":")[0] for title in webhook.titles] == ["Minor flood"]
    assert webhook.pings == 1


@pytest.fixture
def private_ca(tmp_path, service, webhook):
    certificate, key = self_signed(tmp_path)
    for server in (service, webhook):
        serve_tls(server, certificate, key)
    return certificate


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_one_variable_makes_a_private_ca_work_everywhere(private_ca, world, webhook, monkeypatch, variable):
    monkeypatch.setenv(variable, str(private_ca))
    in_flood(world, webhook)
    assert_all_four_work(world, webhook)


def test_threads_that_start_together_share_one_set_of_certificates(tmp_path, monkeypatch):
    certificate, _ = self_signed(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(lambda _: certificates.tls_context("http"), range(8)))) == 1


def test_an_untrusted_certificate_is_named_with_the_setting_that_trusts_it(private_ca, world, shell, webhook):
    in_flood(world, webhook)
    lines = shell.quick("doctor", "--send-test", expect=1).split("\nFAIL")[1:]
    assert [line.split()[0] for line in lines] == ["source", "nws", "addresses"]
    for line in lines:
        assert "SSL_CERT_FILE" in line
    assert webhook.received == []


def test_a_socks_proxy_carries_everything(world, webhook, monkeypatch):
    with SocksProxy() as proxy:
        monkeypatch.setenv("ALL_PROXY", proxy.url)
        in_flood(world, webhook)
        assert_all_four_work(world, webhook)
    assert proxy.ports == {urlsplit(server.origin).port for server in (world.service, webhook)}


@pytest.mark.parametrize("exemptions", ["127.0.0.1", "fd00::/8,127.0.0.0/8", "::1, [::1], .example.org, 127.0.0.1"])
@pytest.mark.parametrize("proxy", ["socks5://127.0.0.1:9", "socks4://127.0.0.1:9"])
def test_a_proxy_that_nothing_goes_through_stops_nothing(world, webhook, monkeypatch, proxy, exemptions):
    monkeypatch.setenv("ALL_PROXY", proxy)
    monkeypatch.setenv("NO_PROXY", exemptions)
    in_flood(world, webhook)
    assert_all_four_work(world, webhook)


@pytest.mark.parametrize("scheme", ["socks5", "http", "gopher"])
def test_a_proxy_that_does_not_work_is_a_failed_check_without_its_password(world, shell, webhook, monkeypatch, scheme):
    monkeypatch.setenv("ALL_PROXY", f"{scheme}://ops:hunter2@127.0.0.1:9")
    in_flood(world, webhook)
    output = shell.quick("doctor", "--send-test", expect=1)
    assert "proxy" in output.lower()
    assert "hunter2" not in output
