"""Sends USGS one real request of each kind, and checks that it has the gauges that the configuration lists."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, TypeVar
from urllib.parse import urlsplit

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.doctor import shapes
from riverwatch_dagster.doctor.finding import Finding, as_sentence, listed, skipped
from riverwatch_dagster.errors import ConfigError, SourceError
from riverwatch_dagster.ingest.http import HURRIED
from riverwatch_dagster.ingest.search import finder
from riverwatch_dagster.ingest.usgs.client import Reply, SeriesKey, UsgsClient, api_key
from riverwatch_dagster.ingest.usgs.gauges import elevation_of
from riverwatch_dagster.ingest.usgs.ogc import Page, Sensor
from riverwatch_dagster.ingest.usgs.quota import Ledger, QuotaSpent
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE
from riverwatch_dagster.watch import clock_check

_DISCONTINUED_AFTER = 30 * DAY
_MOST_READ = 20

T = TypeVar("T")


@dataclass
class UsgsAnswers:
    sensors: dict[SeriesKey, list[Sensor]] = field(default_factory=dict)
    reply: Reply = field(default_factory=Reply)
    # The machine's time less USGS's, if a reply gave its time.
    clock_difference: timedelta | None = None


class _CheckingClient(UsgsClient):
    """Refuses a reply that is not in the expected shape."""

    def pages(
        self,
        collection: str,
        query: dict[str, str],
        parse: Callable[[bytes], Page[T]],
        cql: Any = None,
        seconds: float | None = None,
    ) -> Iterator[tuple[Page[T], float]]:
        checking = shapes.checking(parse, shapes.USGS[collection], f"USGS's reply from `{collection}`")
        return super().pages(collection, query, checking, cql, seconds)


def check(db: Database, config: Config, first: list[Gauge], now: datetime) -> tuple[list[Finding], UsgsAnswers]:
    """Return the findings `source` and `gauges`. Readings are fetched for a few gauges only, starting with `first`."""
    answers = UsgsAnswers()
    gauges = [gauge for gauge in config.gauges if gauge.source == "usgs"]
    if not gauges:
        return [Finding("ok", "source", "Not needed."), Finding("ok", "gauges", "None is fetched from USGS.")], answers
    of_gauges = skipped("gauges", "source")
    parameters = sorted({DISCHARGE, *LEVELS, *(code for one in gauges for code in one.parameter_codes)})
    clocks = clock_check.Comparison(now, Ledger(db, config.usgs, "other"))
    try:
        with _CheckingClient(config.usgs.url, HURRIED, clocks) as usgs:
            known = {site.site_code for site in usgs.sites(gauge.site for gauge in gauges)}
            answers.sensors = usgs.sensors(sorted(known), parameters)
            of_gauges = _gauges(gauges, known, answers.sensors, now)
            sites = [gauge.site for gauge in first + gauges if gauge.site in known]
            answers.reply = _read_a_few(usgs, sites, answers.sensors, parameters, now)
    except QuotaSpent:
        spent = "Not checked: this hour's USGS quota is spent, or set aside for polls."
        return [Finding("note", "source", spent), of_gauges], answers
    except (SourceError, ConfigError) as error:
        return [Finding("FAIL", "source", as_sentence(error)), of_gauges], answers
    finally:
        answers.clock_difference = clocks.difference
    return [_source(config, answers.reply), of_gauges], answers


def _read_a_few(
    usgs: UsgsClient, sites: list[str], sensors: dict[SeriesKey, list[Sensor]], parameters: list[str], now: datetime
) -> Reply:
    """Fetch the last day of the first few sites, and try a search."""
    few = list(dict.fromkeys(sites))[:_MOST_READ]
    if not few:
        return Reply()
    offered = sorted({code for site, code in sensors if site in few})
    reply = usgs.readings(few, offered or parameters, now - DAY, None)
    finder.find(usgs, finder.Search(sites=(few[0],)), now)  # Only the shape of the reply matters.
    return reply


def _source(config: Config, reply: Reply) -> Finding:
    key = "and accepts the key" if api_key() else "without a key. Set API_USGS_PAT for a larger quota"
    answers = f"{urlsplit(config.usgs.url).hostname} answers, {key}."
    if reply.malformed:
        unread = f"{phrases.count(reply.malformed, 'row')} of its readings had a time or value that cannot be read."
        return Finding("FAIL", "source", f"{answers} {unread}")
    if not reply.readings:
        return Finding("note", "source", f"{answers} It sent no reading of the last day, so their shape is unchecked.")
    return Finding("ok", "source", f"{answers} Its sites, sensors, readings and searches come in the shape expected.")


def _gauges(gauges: list[Gauge], known: set[str], sensors: dict[SeriesKey, list[Sensor]], now: datetime) -> Finding:
    faults = [fault for gauge in gauges for fault in _faults(gauge, known, sensors, now)]
    if faults:
        return Finding("FAIL", "gauges", listed(faults))
    counted = phrases.count(len(gauges), "gauge")
    lakes = [gauge.site for gauge in gauges if _is_lake(gauge, sensors)]
    if lakes:
        remarks = [f"Site {site} has no stage, and is watched by its elevation." for site in lakes]
        return Finding("ok", "gauges", listed([f"USGS has {counted}.", *remarks]))
    return Finding("ok", "gauges", f"USGS has {counted}, with every parameter.")


def _is_lake(gauge: Gauge, sensors: dict[SeriesKey, list[Sensor]]) -> bool:
    levels = [code for code in gauge.parameter_codes if code in LEVELS]
    return levels == [STAGE] and elevation_of(gauge.site, sensors) is not None


def _faults(gauge: Gauge, known: set[str], sensors: dict[SeriesKey, list[Sensor]], now: datetime) -> Iterator[str]:
    if gauge.site not in known:
        yield f"USGS has no site {gauge.site}. Check the number, and its leading zero."
        return
    for wanted in gauge.parameters:
        if wanted.parameter in (STAGE, DISCHARGE) and _is_lake(gauge, sensors):
            continue
        name = phrases.parameter(wanted.parameter)
        pinned = wanted.time_series_id
        offered = sensors.get((gauge.site, wanted.parameter), [])
        followed = [sensor for sensor in offered if pinned in (None, sensor.id)]
        end = max((sensor.end or now for sensor in followed), default=now)
        if not offered:
            yield f"Site {gauge.site} has no {name} readings. List only what it has under its `parameters`."
        elif not followed:
            yield f"Site {gauge.site} has no {name} sensor {pinned}, only {', '.join(one.id for one in offered)}."
        elif now - end > _DISCONTINUED_AFTER and not gauge.season:
            yield f"Site {gauge.site} has sent no {name} since {end.date()}. If it is seasonal, give it a `season`."
