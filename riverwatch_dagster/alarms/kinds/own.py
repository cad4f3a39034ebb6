"""Alarms about Riverwatch itself: its polls, configuration, disk, runs, addresses, flood stages and rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.model import Alarm, Alarms, Kind, Severity, View
from riverwatch_dagster.alarms.own_evidence import GaugeAtRisk
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.checks import SOURCE

ADDRESS_FAILS_FOR = 30 * MINUTE
WATCHING_AGAIN = "Riverwatch is watching your rivers again"
_MOST_NAMED = 10
# Low disk space ends only with this much more than is needed, so that the alarm does not come and go.
_DISK_MARGIN = 1.2


def not_watching_headline(*, is_urgent: bool) -> str:
    """The same words head the alarm and the watchdog's direct notice."""
    return f"{'URGENT: ' if is_urgent else ''}Riverwatch is not watching your rivers"


def at_risk_sentence(gauges: Sequence[GaugeAtRisk]) -> str:
    """Name the gauges that were in high water. Empty if there are none."""
    if not gauges:
        return ""
    names = [phrases.gauge(gauge.site_name, gauge.site_code) for gauge in gauges[:_MOST_NAMED]]
    if len(gauges) > len(names):
        names.append(f"and {len(gauges) - len(names):,} more")
    return f"In high water when last seen: {'; '.join(names)}."


@dataclass(kw_only=True)
class OwnTrouble(Kind):
    topics = frozenset({"source"})
    severity = Severity.RIVERWATCH
    is_global = True


@dataclass(kw_only=True)
class NotWatching(OwnTrouble):
    """Polls have stopped while evaluations go on. If those stop too, only the watchdog can say so."""

    kind = "not_watching"
    topics = frozenset({"source", "floods"})
    events = ("not_watching", "watching_again")

    cause: str
    at_risk: list[GaugeAtRisk]

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        polling = evidence.own.polling
        if polling is None:
            return
        alarm = alarms.find(SOURCE, cls)
        if not polling.has_stopped:
            if alarm:
                alarms.close(alarm, evidence.now)
            return
        if not alarm:
            # After the clock is put back, the last poll is dated in the future.
            since = min(polling.last_poll or evidence.now, evidence.now)
            alarms.open(SOURCE, cls(since=since, cause=polling.cause, at_risk=list(polling.at_risk)), evidence.now)
            return
        has_become_urgent = polling.at_risk and not alarm.facts.at_risk
        alarm.facts.cause = polling.cause
        alarm.facts.at_risk = list(polling.at_risk)
        if has_become_urgent:
            alarms.worsen(alarm)

    def event_detail(self) -> dict[str, Any]:
        return {"since": super().event_detail()["since"], "gauges_in_high_water": len(self.at_risk)}

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return bool(self.at_risk)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta:
        if not self.at_risk:
            return usual
        highest = max(gauge.rank for gauge in self.at_risk)
        return min(usual, REMINDERS[max(highest, MINOR)])

    def headline(self, view: View) -> str:
        return not_watching_headline(is_urgent=bool(self.at_risk))

    def remarks(self, view: View) -> str:
        sentences = [
            f"Polls have stopped: there has been none since {view.since}, so a new flood would go unseen.",
            at_risk_sentence(self.at_risk),
            self.cause or "Check `poll_schedule` and its runs in Dagster's UI, or run `riverwatch doctor`.",
        ]
        return " ".join(filter(None, sentences))

    def end_headline(self, view: View) -> str:
        return WATCHING_AGAIN


@dataclass(kw_only=True)
class BadConfiguration(OwnTrouble):
    kind = "bad_configuration"
    events = ("bad_configuration", "configuration_fixed")

    error: str

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        error = evidence.own.config_error
        if error is None:
            return
        alarm = alarms.find(SOURCE, cls)
        if alarm and not error:
            alarms.close(alarm, evidence.now)
        elif alarm:
            alarm.facts.error = error
        elif error:
            alarms.open(SOURCE, cls(error=error), evidence.now)

    def headline(self, view: View) -> str:
        return "Riverwatch cannot use its configuration file"

    def remarks(self, view: View) -> str:
        return f"{self.error}\nRiverwatch is using the last good configuration until the file is fixed."

    def end_headline(self, view: View) -> str:
        return "Riverwatch's configuration file is good again"


@dataclass(kw_only=True)
class DiskLow(OwnTrouble):
    kind = "disk_low"
    events = ("disk_low", "disk_recovered")

    free_megabytes: int

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        disk = evidence.own.disk
        if disk is None:
            return
        alarm = alarms.find(SOURCE, cls)
        free_megabytes = disk.free_bytes // 10**6
        if alarm and disk.free_bytes >= disk.needed_bytes * _DISK_MARGIN:
            alarms.close(alarm, evidence.now)
        elif alarm:
            alarm.facts.free_megabytes = free_megabytes
        elif disk.free_bytes < disk.needed_bytes:
            alarms.open(SOURCE, cls(free_megabytes=free_megabytes), evidence.now)

    def headline(self, view: View) -> str:
        return f"Riverwatch is running out of disk space: {self.free_megabytes:,} MB left"

    def remarks(self, view: View) -> str:
        return (
            "When the disk that holds its home is full, Riverwatch stops watching. "
            "Free some space, or shorten `retention` and run `riverwatch prune`."
        )

    def end_headline(self, view: View) -> str:
        return "Riverwatch has enough disk space again"


@dataclass(kw_only=True)
class RunsFailing(OwnTrouble):
    kind = "run_failure"
    events = ("runs_failing", "runs_recovered")

    jobs: list[str]

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        jobs = evidence.own.failing_jobs
        if jobs is None:
            return
        alarm = alarms.find(SOURCE, cls)
        if alarm and not jobs:
            alarms.close(alarm, evidence.now)
        elif alarm:
            alarm.facts.jobs = sorted(jobs)
        elif jobs:
            alarms.open(SOURCE, cls(jobs=sorted(jobs)), evidence.now)

    def headline(self, view: View) -> str:
        return "Riverwatch's runs are failing"

    def remarks(self, view: View) -> str:
        return f"Failing since {view.since}: {', '.join(self.jobs)}. Dagster's UI has the errors."

    def end_headline(self, view: View) -> str:
        return "Riverwatch's runs work again"


@dataclass(kw_only=True)
class AddressFailing(OwnTrouble):
    kind = "address_failing"
    events = ("address_failing", "address_recovered")

    subscriber: str
    error: str
    # Some of its recipients are still reached.
    is_partial: bool = False

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        failing = evidence.own.failing_addresses
        if failing is None:
            return
        for alarm in alarms.of(SOURCE):
            if isinstance(alarm.facts, cls) and alarm.name not in failing:
                alarms.close(alarm, evidence.now)
        for name, address in failing.items():
            if evidence.now - address.since >= ADDRESS_FAILS_FOR and not alarms.find(SOURCE, cls, name):
                facts = cls(
                    since=address.since,
                    subscriber=address.subscriber,
                    error=address.error,
                    is_partial=address.is_partial,
                )
                alarms.open(SOURCE, facts, evidence.now, name=name)

    def is_for(self, subscriber: Subscriber, series: Series, config: Config) -> bool:
        """Tell its owner and the subscribers to `source`, whatever their gauges. If there are none, tell everyone."""
        others = [one for one in config.subscribers if one.name != self.subscriber and "source" in one.topics]
        return subscriber.name == self.subscriber or subscriber in others or not others

    def headline(self, view: View) -> str:
        return f"Messages to {self.subscriber} are not getting through"

    def remarks(self, view: View) -> str:
        return f"Since {view.since}, {self.error}. Riverwatch keeps trying; `riverwatch doctor --send-test` checks it."

    def end_headline(self, view: View) -> str:
        return f"Messages to {self.subscriber} no longer fail"


@dataclass(kw_only=True)
class StagesNotFetched(OwnTrouble):
    kind = "stages_not_fetched"
    events = ("stages_not_fetched", "stages_fetched")

    sites: list[str]
    count: int

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        sites = evidence.own.unfetched_stages
        if sites is None:
            return
        alarm = alarms.find(SOURCE, cls)
        if alarm and not sites:
            alarms.close(alarm, evidence.now)
        elif alarm:
            alarm.facts.sites = list(sites[:_MOST_NAMED])
            alarm.facts.count = len(sites)
        elif sites:
            alarms.open(SOURCE, cls(sites=list(sites[:_MOST_NAMED]), count=len(sites)), evidence.now)

    def headline(self, view: View) -> str:
        return f"Floods are not watched at {phrases.count(self.count, 'gauge')}: no flood stages from the NWS"

    def remarks(self, view: View) -> str:
        more = f" and {self.count - len(self.sites):,} more" if self.count > len(self.sites) else ""
        fix = "Riverwatch keeps asking. To avoid depending on the NWS, set `flood_stages` in the configuration."
        return f"The NWS has not answered for {', '.join(self.sites)}{more}. {fix}"

    def end_headline(self, view: View) -> str:
        return "No gauge is waiting for its flood stages any more"


@dataclass(kw_only=True)
class NotJudged(Kind):
    """A rule raised an error on this series. The other rules still run, and each evaluation tries this one again."""

    kind = "not_judged"
    topics = frozenset({"source", "floods"})
    severity = Severity.RIVERWATCH
    events = ("not_judged", "judged_again")

    error: str

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        alarm = alarms.find(series.series_id, cls)
        error = alarms.failures.get(series.series_id)
        if alarm and not error:
            alarms.close(alarm, evidence.now)
        elif error and not alarm:
            alarms.open(series.series_id, cls(error=error), evidence.now)

    def headline(self, view: View) -> str:
        return f"Not fully watched: {view.gauge}"

    def remarks(self, view: View) -> str:
        return f"One of its alarm rules fails ({self.error}), so an alarm may be missing. This is not an all-clear."

    def end_headline(self, view: View) -> str:
        return f"Fully watched again: {view.gauge}"
