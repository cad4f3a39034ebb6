import gzip
import json
import socket
import threading
import time
from contextlib import suppress
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import BUCKET, DAY
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.errors import ConfigError, SourceError
from riverwatch_dagster.ingest import http
from riverwatch_dagster.ingest.http import HURRIED, PATIENT, RetryPolicy
from riverwatch_dagster.ingest.usgs import ogc
from riverwatch_dagster.ingest.usgs.client import UsgsClient, site_lists
from riverwatch_dagster.parameters import STAGE
from tests.support.service import UNAVAILABLE, Service
from tests.support.world import OTHER, SITE, at

pytestmark = pytest.mark.usefixtures("no_waiting")
KEY = "not-a-real-key"


def read(url, sites=(SITE,), retry_policy=PATIENT):
    with UsgsClient(url, retry_policy) as usgs:
        return usgs.readings(list(sites), [STAGE], at("00:00"), at("00:00") + DAY)


def values(reply, site=SITE):
    [by_time] = reply.readings[site, STAGE].values()
    return [reading.value for reading in by_time.values()]


def edited(service, change):
    """A fault that passes the true reply through a function."""

    def fault(request):
        reply = json.loads(service.truth(request).body)
        change(reply)
        return Response.json(reply)

    return fault


def test_it_asks_past_the_default_limit_and_leaves_out_the_end_of_the_window(service):
    service.steady(SITE, at("00:00") - BUCKET, at("00:00") + DAY)
    assert len(values(read(service.usgs_url))) == 96
    assert len(service.requests) == 1
    assert "sortby" not in service.requests[0].query


@pytest.mark.parametrize(("rows", "requests"), [(5, 3), (6, 3), (2, 2)])
def test_paging_ends_with_every_row_once_even_on_an_exactly_full_page(service, monkeypatch, rows, requests):
    monkeypatch.setattr("riverwatch_dagster.ingest.usgs.client.PAGE_ROWS", 2)
    service.feed(SITE, at("00:00"), range(rows))
    assert values(read(service.usgs_url)) == list(range(rows))
    assert len(service.requests) == requests


def test_the_recorded_chain_is_followed_to_its_false_link_and_no_further(service, shared_data):
    def recorded_page(request):
        number = ["1", "2", "3", "4_echo"][len(service.requests) - 1]
        page = (shared_data / "ogc" / f"v1_continuous_chain_page{number}.json").read_text()
        return Response(200, page.replace("https://api.waterdata.usgs.gov", service.origin).encode())

    service.fault = recorded_page
    with UsgsClient(service.usgs_url, PATIENT) as usgs:
        pages = [page for page, _ in usgs.pages("continuous", {}, ogc.parse_observations)]
    assert [row.properties.observed_at.minute for page in pages for row in page.features] == [0, 5, 10, 15, 20, 25]


def test_next_links_that_loop_are_an_error(service):
    service.feed(SITE, at("00:00"), [1])
    service.fault = edited(service, lambda r: r["links"].append({"rel": "next", "href": service.requests[0].target}))
    with pytest.raises(SourceError, match="never reach a last page"):
        read(service.usgs_url)


def test_null_and_sentinel_values_are_no_value_and_negative_ones_are_real(service):
    service.feed(SITE, at("00:00"), [None, -999999, "-12.5"])
    assert values(read(service.usgs_url)) == [None, None, Decimal("-12.5")]


@pytest.mark.parametrize(
    "damage", [{"value": "NaN"}, {"value": "1e999"}, {"value": "high"}, {"time": None}, {"time": "2024-08-25T00:00:00"}]
)
def test_a_malformed_row_is_counted_and_costs_no_other_gauge(service, damage):
    service.feed(SITE, at("00:00"), [1, 2])
    service.feed(OTHER, at("00:00"), [3])
    service.fault = edited(service, lambda reply: reply["features"][0]["properties"].update(damage))
    reply = read(service.usgs_url, [SITE, OTHER])
    assert (values(reply), values(reply, OTHER), reply.malformed) == ([2], [3], 1)


def test_urls_stay_short_even_as_next_links(service, monkeypatch):
    monkeypatch.setattr("riverwatch_dagster.ingest.usgs.client.PAGE_ROWS", 1)
    sites = [f"{number:015}" for number in range(700)]
    service.feed(sites[0], at("00:00"), [1, 2])
    for batch in (batches := list(site_lists(sites))):
        read(service.usgs_url, batch)
    assert [site for batch in batches for site in batch] == sites
    assert 7000 < max(len(service.origin + request.target) for request in service.requests) < 8000


@pytest.mark.parametrize(
    ("reply", "complaint"),
    [
        (UNAVAILABLE, "answered 503: Service Unavailable"),
        (Response(200, b"<!doctype html><title>Maintenance</title>"), "HTML in place of JSON"),
        (Response(200, b""), "unreadable"),
        (Response(200, b"{}"), "unreadable"),
        (Response(200, b'{"features": null}'), "unreadable"),
        (Response(200, b'{"features": [{"properties": {}}]}'), "no row could be read"),
        (Response(200, b'{"features": [{"type": "Feat'), "unreadable"),
        (Response(200, b'{"features": []', {"Content-Length": "900"}), "broke off"),
        (Response(200, b'{"code": "Oops", "description": "try later"}'), "try later"),
        (Response(429), "answered 429"),
    ],
)
def test_an_error_is_retried_a_few_times_and_is_never_no_data(service, reply, complaint):
    service.fault = lambda request: reply
    with pytest.raises(SourceError, match=complaint):
        read(service.usgs_url, retry_policy=HURRIED)
    assert len(service.requests) == 3


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [("400_limit", 400, "Limit of 50000 exceeded"), ("403_invalid_key", 403, "invalid api_key")],
)
def test_both_recorded_error_shapes_are_quoted_and_not_retried(service, shared_data, name, status, words):
    service.fault = lambda request: Response(status, (shared_data / "ogc" / f"v1_error_{name}.json").read_bytes())
    with pytest.raises(SourceError, match=words):
        read(service.usgs_url)
    assert len(service.requests) == 1


def test_retry_after_is_honoured(service, no_waiting):
    service.feed(SITE, at("00:00"), [1])
    service.fault = lambda request: Response(429, headers={"Retry-After": "7"}) if len(service.requests) == 1 else None
    assert values(read(service.usgs_url, retry_policy=HURRIED)) == [1]
    assert no_waiting == [7]


def test_a_poll_does_not_wait_out_a_long_retry_after(service, no_waiting):
    service.fault = lambda request: Response(429, headers={"Retry-After": "600"})
    with pytest.raises(SourceError, match="429"):
        read(service.usgs_url, retry_policy=HURRIED)
    assert (no_waiting, len(service.requests)) == ([], 1)


@pytest.mark.parametrize(
    "opening",
    [b"", b"HTTP/1.1 200 OK\r\nSlow:", b"HTTP/1.1 200 OK\r\n\r\n"],
    ids=["silent", "slow headers", "slow body"],
)
def test_a_reply_that_never_ends_is_given_up(opening):
    def serve():
        line, _ = listener.accept()
        with line:
            line.sendall(opening)
            while not finished.wait(0.05):
                with suppress(OSError):
                    line.sendall(b" " if opening else b"")

    finished = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        with pytest.raises(SourceError, match=r"did not answer within 0\.4 s"):
            read(f"http://127.0.0.1:{listener.getsockname()[1]}", retry_policy=RetryPolicy(3, 0.4, in_all=True))
        finished.set()


def test_until_something_answers_all_of_a_polls_requests_share_one_deadline(service):
    with UsgsClient(service.usgs_url, RetryPolicy(3, 0.05, in_all=True)) as usgs:
        time.sleep(0.06)
        with pytest.raises(SourceError, match="did not answer"):
            usgs.sites([SITE])
    assert service.requests == []


def test_an_oversized_reply_is_refused_however_small_it_travels(service, monkeypatch):
    monkeypatch.setattr(http, "LARGEST_REPLY", 1 << 20)
    service.fault = lambda request: Response(200, gzip.compress(b" " * (2 << 20)), {"Content-Encoding": "gzip"})
    with pytest.raises(SourceError, match="over 1 MB"):
        read(service.usgs_url)


@pytest.mark.parametrize("way", ["next link", "redirect"])
def test_the_key_goes_only_to_the_configured_host(service, monkeypatch, way):
    monkeypatch.setenv("API_USGS_PAT", KEY)
    service.feed(SITE, at("00:00"), [1])
    with Service() as elsewhere:
        there = f"{elsewhere.usgs_url}/collections/continuous/items"
        service.fault = edited(service, lambda reply: reply["links"].append({"rel": "next", "href": there}))
        if way == "redirect":
            service.fault = lambda request: Response(302, headers={"Location": there})
        read(service.usgs_url)
    assert [request.headers.get("x-api-key") for request in service.requests + elsewhere.requests] == [KEY, None]


def test_no_error_repeats_the_key(service, monkeypatch):
    monkeypatch.setenv("API_USGS_PAT", KEY)
    service.fault = lambda request: Response.json({"error": {"message": f"{KEY} is not valid"}}, 403)
    with pytest.raises(SourceError, match=r"\[key\] is not valid \(check API_USGS_PAT\)"):
        read(service.usgs_url)
    monkeypatch.setenv("API_USGS_PAT", "two\nlines")
    with pytest.raises(ConfigError, match="copy the key again"):
        read(service.usgs_url)
