"""The simulator, with a log of requests and a way to make it misbehave."""

import atexit
import json
from datetime import timedelta
from functools import cache
from pathlib import Path

import yaml

from riverwatch_dagster.clock import BUCKET, Window
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.server import Response, Server
from riverwatch_dagster.demo.simulator import Simulator
from riverwatch_dagster.parameters import STAGE

UNAVAILABLE = Response(503, b"<html><body>Service Unavailable</body></html>")
CANCELLED = Response.json({"code": "InvalidQuery", "description": "Long running query has been cancelled."}, 400)


# `write_configuration` replaces this with the address of a receiver that takes every message.
SINK = "json://127.0.0.1:9/sink/"

# By the last part of the address: the acknowledgement link in its latest message.
LINKS = {}


class _Sink(Server):
    def respond(self, request):
        LINKS[request.path.rpartition("/")[2]] = json.loads(request.body).get("ack_url")
        return Response(200)


@cache
def sink():
    """The address of one receiver for the whole session."""
    receiver = _Sink().__enter__()
    atexit.register(receiver.__exit__)
    return f"{receiver.origin.replace('http', 'json')}/"


class Service(Simulator):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.requests = []
        # Called with each request. A response that it returns is sent in place of the true one.
        self.fault = lambda request: None

    def respond(self, request):
        self.requests.append(request)
        return self.fault(request) or super().respond(request)

    def truth(self, request):
        return super().respond(request)

    def go_down(self):
        self.fault = lambda request: UNAVAILABLE

    def recover(self):
        self.fault = lambda request: None

    def asked(self, collection):
        return [request for request in self.requests if f"/{collection}/" in request.path]

    def one(self, site, parameter=STAGE):
        found = [series for series in self.series[site] if series.parameter == parameter]
        return found[0] if found else self.add(TimeSeries(site, parameter))

    def feed(self, site, start, values, parameter=STAGE, every=BUCKET):
        """One sample for each value, from `start`. None is a row with no value."""
        samples = [Sample(start + i * every, None if v is None else str(v)) for i, v in enumerate(values)]
        series = self.one(site, parameter)
        if samples and series.samples and samples[0].at > series.samples[-1].at:
            series.samples += samples
        else:
            series.put(samples)

    def steady(self, site, start, end, value=5, parameter=STAGE):
        """The same value every quarter-hour, both ends included."""
        self.feed(site, start, [value for _ in Window(start, end + timedelta(seconds=1)).split(BUCKET)], parameter)

    def write_configuration(self, gauges, **more):
        text = yaml.safe_dump(self.configuration(gauges, **more))
        Path("riverwatch.yaml").write_text(text.replace(SINK, sink()))

    def configuration(self, gauges, **more):
        """Bare site numbers watch stage alone."""
        gauges = [{"site": gauge} if isinstance(gauge, str) else gauge for gauge in gauges]
        return {
            **more,
            "usgs": {"url": self.usgs_url, **more.get("usgs", {})},
            "nws": {"url": self.nws_url},
            "gauges": [{"parameters": ["stage"], **gauge} for gauge in gauges],
        }
