"""The words for trouble with the source, and with Riverwatch itself."""

from collections.abc import Sequence

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import GaugeAtRisk
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.notify.wording.view import View, Words, sentences
from riverwatch_dagster.watch import clock_check

WATCHING_AGAIN = "Riverwatch is watching your rivers again"
# By kind, what follows "the USGS source" in a title that it shares with the gauges that it hides.
SOURCE_TROUBLES = {"source": "down", "source_stalled": "stalled", "unseen": "failing"}
_MOST_NAMED = 10


class _SourceTrouble(Words):
    def remarks(self, view: View) -> str:
        if view.condition.is_recovering:
            return f"The trouble began {view.since}. The alarm ends once the source has kept working."
        has_flapped = view.facts["is_flapping"]
        flapping = "It has come and gone, so this alarm stays open until it has worked for an hour."
        return sentences(self.trouble(view), flapping if has_flapped else None)

    def trouble(self, view: View) -> str:
        raise NotImplementedError


class SourceDown(_SourceTrouble):
    def headline(self, view: View) -> str:
        if view.facts["is_flapping"]:
            return "The USGS source keeps failing: gauges come and go"
        if view.condition.is_recovering:
            return "The USGS source is answering again"
        return "The USGS source is down: no gauge can be seen"

    def trouble(self, view: View) -> str:
        return f"Polls have failed since {view.since}: {view.facts['error']}. Floods will go unseen until it is back."

    def end_headline(self, view: View) -> str:
        return "The USGS source is back: gauges are watched again"


class SourceStalled(_SourceTrouble):
    def headline(self, view: View) -> str:
        if view.condition.is_recovering:
            return "The USGS source is catching up after a stall"
        return f"The USGS source has stalled: {view.facts['overdue']:,} of {view.facts['count']:,} gauges are late"

    def trouble(self, view: View) -> str:
        stalled = f"It answers, but has had nothing new for them since {view.since}."
        return f"{stalled} Floods will go unseen until readings come again."

    def end_headline(self, view: View) -> str:
        return "The USGS source has new readings again"


class GaugesUnseen(_SourceTrouble):
    def headline(self, view: View) -> str:
        if view.condition.is_recovering:
            return "Requests that kept failing are answered again"
        flood = ", flood among them" if any(gauge["flood_category"] for gauge in view.facts["gauges"]) else ""
        return f"{phrases.count(view.facts['count'], 'gauge')} cannot be seen{flood}"

    def trouble(self, view: View) -> str:
        gauges = view.facts["gauges"]
        names = [phrases.gauge(gauge["site_name"], gauge["site_code"]) for gauge in gauges[:_MOST_NAMED]]
        failing = f"Their requests have failed since {view.since}: {gauges[0]['error']}."
        return f"{failing}\n{_listed(names, view.facts['count'])}."

    def end_headline(self, view: View) -> str:
        return "All gauges can be seen again"


class NotWatching(Words):
    def headline(self, view: View) -> str:
        return not_watching_headline(is_urgent=view.condition.is_urgent)

    def remarks(self, view: View) -> str:
        stopped = f"Polls have stopped: there has been none since {view.since}, so a new flood would go unseen."
        return sentences(stopped, at_risk_sentence([GaugeAtRisk(**gauge) for gauge in view.facts["at_risk"]]))

    def advice(self, view: View) -> str:
        return view.facts["cause"] or "Check `poll_schedule` and its runs in Dagster's UI, or run `riverwatch doctor`."

    def end_headline(self, view: View) -> str:
        return WATCHING_AGAIN


def not_watching_headline(*, is_urgent: bool) -> str:
    """The same words head the alarm and the watchdog's direct notice."""
    return f"{'URGENT: ' if is_urgent else ''}Riverwatch is not watching your rivers"


def at_risk_sentence(gauges: Sequence[GaugeAtRisk]) -> str:
    """Name the gauges that were in high water. Empty if there are none."""
    names = [phrases.gauge(gauge.site_name, gauge.site_code) for gauge in gauges[:_MOST_NAMED]]
    return f"In high water when last seen: {_listed(names, len(gauges))}." if gauges else ""


def _listed(names: list[str], count: int) -> str:
    return "; ".join([*names, f"and {count - len(names):,} more"] if count > len(names) else names)


class WrongClock(Words):
    def headline(self, view: View) -> str:
        return f"URGENT: Riverwatch's clock is {clock_check.describe(view.facts['minutes_ahead'] * MINUTE)}"

    def remarks(self, view: View) -> str:
        return f"{clock_check.warning(view.facts['minutes_ahead'] * MINUTE)} This is not an all-clear."

    def advice(self, view: View) -> str:
        return "Set the clock, and turn on time synchronization."

    def end_headline(self, view: View) -> str:
        return "Riverwatch's clock is right again"

    def end_remarks(self, view: View) -> str:
        return "Any news from that time is sent now."


class NotJudged(Words):
    def headline(self, view: View) -> str:
        return f"Not fully watched: {self._subject(view)}"

    def remarks(self, view: View) -> str:
        return f"A check of it fails ({view.facts['error']}), so an alarm may be missing. This is not an all-clear."

    def end_headline(self, view: View) -> str:
        return f"Fully watched again: {self._subject(view)}"

    def _subject(self, view: View) -> str:
        return view.gauge if view.series.site_code else "the sources and Riverwatch itself"


class BadConfiguration(Words):
    def headline(self, view: View) -> str:
        return "Riverwatch cannot use its configuration file"

    def remarks(self, view: View) -> str:
        return "Riverwatch is using the last good configuration until the file is fixed."

    def advice(self, view: View) -> str:
        return str(view.facts["error"])

    def end_headline(self, view: View) -> str:
        return "Riverwatch's configuration file is good again"


class DiskLow(Words):
    def headline(self, view: View) -> str:
        return f"Riverwatch is running out of disk space: {view.facts['free_megabytes']:,} MB left"

    def remarks(self, view: View) -> str:
        return "When the disk that holds its home is full, Riverwatch stops watching."

    def advice(self, view: View) -> str:
        return "Free some space, or shorten `retention` and run `riverwatch prune`."

    def end_headline(self, view: View) -> str:
        return "Riverwatch has enough disk space again"


class RunsFailing(Words):
    def headline(self, view: View) -> str:
        return "Riverwatch's runs are failing"

    def remarks(self, view: View) -> str:
        return f"Failing since {view.since}: {', '.join(view.facts['jobs'])}."

    def advice(self, view: View) -> str:
        return "Dagster's UI has the errors."

    def end_headline(self, view: View) -> str:
        return "Riverwatch's runs work again"


class ServerDown(Words):
    def headline(self, view: View) -> str:
        return f"Riverwatch cannot serve {view.condition.name}"

    def remarks(self, view: View) -> str:
        return "The rivers are still watched, and alerts are still sent."

    def advice(self, view: View) -> str:
        return str(view.facts["error"])

    def end_headline(self, view: View) -> str:
        return f"Riverwatch serves {view.condition.name} again"


class AddressFailing(Words):
    def headline(self, view: View) -> str:
        return f"Messages to {view.facts['subscriber']} are not getting through"

    def remarks(self, view: View) -> str:
        return f"Since {view.since}, {view.facts['error']}. Riverwatch keeps trying."

    def advice(self, view: View) -> str:
        return "`riverwatch doctor --send-test` checks it."

    def end_headline(self, view: View) -> str:
        return f"Messages to {view.facts['subscriber']} no longer fail"


class StagesNotFetched(Words):
    def headline(self, view: View) -> str:
        return f"Floods are not watched at {phrases.count(view.facts['count'], 'gauge')}: no flood stages from the NWS"

    def remarks(self, view: View) -> str:
        sites = _listed(view.facts["sites"], view.facts["count"])
        return f"The NWS has not answered for {sites}. Riverwatch keeps asking."

    def advice(self, view: View) -> str:
        return "To avoid depending on the NWS, set `flood_stages` in the configuration."

    def end_headline(self, view: View) -> str:
        return "No gauge is waiting for its flood stages any more"
