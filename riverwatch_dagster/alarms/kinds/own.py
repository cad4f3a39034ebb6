"""Riverwatch's own troubles: its runs, its addresses, its flood stages and its rules."""

from dataclasses import dataclass

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.model import Alarms, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.checks import SOURCE

ADDRESS_FAILS_FOR = 30 * MINUTE
_MOST_NAMED = 10


@dataclass(kw_only=True)
class OwnTrouble(Kind):
    topics = frozenset({"source"})
    severity = Severity.RIVERWATCH
    is_global = True


@dataclass(kw_only=True)
class RunsFailing(OwnTrouble):
    kind = "run_failure"
    events = ("runs_failing", "runs_recovered")

    jobs: list[str]

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        if (jobs := evidence.own.failing_jobs) is None:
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
        if (failing := evidence.own.failing_addresses) is None:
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
        """Its owner, and those who hear of the source, whatever their gauges. With nobody else to tell, everyone."""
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
        if (sites := evidence.own.unfetched_stages) is None:
            return
        alarm = alarms.find(SOURCE, cls)
        if alarm and not sites:
            alarms.close(alarm, evidence.now)
        elif alarm:
            alarm.facts.sites, alarm.facts.count = list(sites[:_MOST_NAMED]), len(sites)
        elif sites:
            alarms.open(SOURCE, cls(sites=list(sites[:_MOST_NAMED]), count=len(sites)), evidence.now)

    def headline(self, view: View) -> str:
        return f"Floods are not watched at {phrases.count(self.count, 'gauge')}: no flood stages from the NWS"

    def remarks(self, view: View) -> str:
        more = f" and {self.count - len(self.sites):,} more" if self.count > len(self.sites) else ""
        mend = "Riverwatch keeps asking. To be independent of it, give `flood_stages` in the configuration."
        return f"The NWS has not answered for {', '.join(self.sites)}{more}. {mend}"

    def end_headline(self, view: View) -> str:
        return "No gauge is waiting for its flood stages any more"


@dataclass(kw_only=True)
class NotJudged(Kind):
    """A rule failed on this series. The others go on, and this one is tried at each evaluation."""

    kind = "not_judged"
    topics = frozenset({"source", "floods"})
    severity = Severity.RIVERWATCH
    events = ("not_judged", "judged_again")

    error: str

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        alarm, error = alarms.find(series.series_id, cls), alarms.failures.get(series.series_id)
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
