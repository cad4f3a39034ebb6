"""A digest's first line, which counts each troubled gauge once, under the worst that is wrong with it."""

from collections import Counter
from collections.abc import Container, Mapping
from enum import IntEnum, auto

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import rank_of
from riverwatch_dagster.status.gauges import GaugeStatus, Standing


class Concern(IntEnum):
    """What may be wrong at a gauge, worst first."""

    LOST = auto()
    HIGH_WATER = auto()
    UNUSUAL_RISE = auto()
    RULE = auto()
    RULE_EXPECTED = auto()
    FAILING_SENSOR = auto()
    FORECAST = auto()
    NOT_FULLY_WATCHED = auto()
    SILENT = auto()
    PARTLY_SILENT = auto()
    NO_DATA = auto()
    UNUSABLE_STAGES = auto()
    UNJUDGED = auto()
    DOUBTFUL_RULE = auto()


_BY_KIND = {
    "flood": Concern.HIGH_WATER,
    "nws_rise": Concern.HIGH_WATER,
    "unusual_rise": Concern.UNUSUAL_RISE,
    "rule": Concern.RULE,
    "rule_expected": Concern.RULE_EXPECTED,
    "sensor_drop": Concern.FAILING_SENSOR,
    "sensor_stuck": Concern.FAILING_SENSOR,
    "forecast": Concern.FORECAST,
    "not_judged": Concern.NOT_FULLY_WATCHED,
}
# Each follows a count of gauges.
_WORDS = {
    Concern.LOST: "lost in high water",
    Concern.HIGH_WATER: "in high water",
    Concern.UNUSUAL_RISE: "in an unusual rise",
    Concern.RULE: "breaking a rule",
    Concern.RULE_EXPECTED: "expected to break a rule",
    Concern.FAILING_SENSOR: "with a failing sensor",
    Concern.FORECAST: "forecast to flood",
    Concern.NOT_FULLY_WATCHED: "not fully watched",
    Concern.PARTLY_SILENT: "partly silent",
    Concern.NO_DATA: "with no data",
    Concern.UNUSABLE_STAGES: "with unusable flood stages",
    Concern.UNJUDGED: "whose height cannot be judged",
    Concern.DOUBTFUL_RULE: "with a rule out of range",
}


def concern(gauge: GaugeStatus, *, can_judge_height: bool) -> Concern | None:
    """The worst that is wrong at a gauge, or None if it is calm."""
    if gauge.incident:
        return Concern.LOST if gauge.incident.is_lost_gauge else _BY_KIND.get(gauge.incident.kind, Concern.SILENT)
    if gauge.is_silent:
        is_still_reporting = any(series.freshness == "fresh" for series in gauge.series)
        return Concern.PARTLY_SILENT if is_still_reporting else Concern.SILENT
    if gauge.has_no_data and any(series.in_season for series in gauge.series):
        return Concern.NO_DATA
    spots = {spot.kind for spot in gauge.blind_spots}
    if "datum_mismatch" in spots or {"stages_rejected", "no_flood_stages"} <= spots:
        return Concern.UNUSABLE_STAGES
    if not can_judge_height and any(series.in_season for series in gauge.series):
        return Concern.UNJUDGED
    if "rule_out_of_range" in spots:
        return Concern.DOUBTFUL_RULE
    return None


def by_site(gauges: list[GaugeStatus], unjudged_sites: Container[str]) -> dict[str, Concern]:
    """The concern of each gauge that has one."""
    found = {one.site_code: concern(one, can_judge_height=one.site_code not in unjudged_sites) for one in gauges}
    return {site: its_concern for site, its_concern in found.items() if its_concern}


def worst_concern_first(gauges: list[GaugeStatus], troubles: Mapping[str, Concern]) -> list[GaugeStatus]:
    """Gauges with an alarm keep their order. Of the calm ones, those with a blind spot come first."""
    troubled = [gauge for gauge in gauges if gauge.site_code in troubles]
    calm = [gauge for gauge in gauges if gauge.site_code not in troubles]
    troubled.sort(key=lambda gauge: 0 if gauge.incident else troubles[gauge.site_code])
    calm.sort(key=lambda gauge: not gauge.blind_spots)
    return troubled + calm


def counted(
    troubles: Mapping[str, Concern], standings: Mapping[str, list[Standing]], unknown: int, *, is_fully_watched: bool
) -> list[str]:
    """A phrase for each concern. `unknown` is the number of gauges that the database has not heard of yet."""
    counts = Counter(troubles.values())
    if unknown:
        counts[Concern.NO_DATA] += unknown
    worst_category = _worst_category(troubles, standings)

    phrased: list[str] = []
    for found, count in sorted(counts.items()):
        # Only the first phrase says what is counted: "2 gauges in high water, 1 breaking a rule".
        number = f"{count:,}" if phrased else phrases.count(count, "gauge")
        if found is Concern.SILENT:
            phrased.append(phrases.count(count, "silent gauge"))
        elif found is Concern.HIGH_WATER and worst_category:
            phrased.append(f"{number} {_how_high(worst_category, count)}")
        else:
            phrased.append(f"{number} {_WORDS[found]}")
    if not is_fully_watched:
        # A phone shows only the start of a title, so news of the rivers goes first.
        phrased.insert(sum(found <= Concern.FORECAST for found in counts), "NOT FULLY WATCHED")
    return phrased


def sentence(concerns: list[str], gauges: list[GaugeStatus]) -> str:
    if concerns:
        return f"{', '.join(concerns)}."
    all_is_well = f"All is well at {phrases.count(len(gauges), 'gauge')}"
    blind = sum(bool(gauge.blind_spots) for gauge in gauges)
    if not blind:
        return f"{all_is_well}."
    verb = "has" if blind == 1 else "have"
    return f"{all_is_well}, but {blind:,} {verb} a blind spot."


def _worst_category(troubles: Mapping[str, Concern], standings: Mapping[str, list[Standing]]) -> str | None:
    categories = []
    for site, trouble in troubles.items():
        if trouble is Concern.HIGH_WATER:
            categories += [standing.category for standing in standings.get(site, [])]
    return max(categories, key=rank_of, default=None)


def _how_high(worst_category: str, gauges: int) -> str:
    flood = phrases.flood(worst_category)
    if gauges > 1:
        return f"{_WORDS[Concern.HIGH_WATER]} (up to {flood})"
    return f"at {flood}" if worst_category == "action" else f"in {flood}"
