"""The conditions about Riverwatch itself, such as its polls, its clock, its disk and its addresses."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS
from riverwatch_dagster.alarms.evidence import Case, Polling
from riverwatch_dagster.alarms.failing_addresses import FailingAddress
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.watch.disk import DiskSpace

ADDRESS_FAILS_FOR = 30 * MINUTE
_MOST_NAMED = 10
# Low disk space ends only with this much more than is needed, so that the alarm does not come and go.
_DISK_MARGIN = 1.2


def _not_watching(case: Case, polling: Polling) -> Iterator[Condition]:
    """Polls have stopped while evaluations go on. If those stop too, only the watchdog can say so."""
    if not polling.has_stopped:
        return
    highest = max((gauge.rank for gauge in polling.at_risk), default=0)
    at_risk = [asdict(gauge) for gauge in polling.at_risk]
    yield replace(
        _trouble(case, "not_watching", cause=polling.cause, at_risk=at_risk, gauges_in_high_water=len(at_risk)),
        # After the clock is put back, the last poll is dated in the future.
        since=min(polling.last_poll or case.now, case.now),
        degree=int(bool(at_risk)),
        is_urgent=bool(at_risk),
        first_reminder=REMINDERS[max(highest, MINOR)] if at_risk else None,
    )


def _wrong_clock(case: Case, error: timedelta) -> Iterator[Condition]:
    if error:
        wrong = _trouble(case, "wrong_clock", minutes_ahead=round(error / MINUTE))
        yield replace(wrong, is_urgent=True, first_reminder=REMINDERS[MINOR])


def _bad_configuration(case: Case, error: str) -> Iterator[Condition]:
    if error:
        yield _trouble(case, "bad_configuration", error=error)


def _disk_low(case: Case, disk: DiskSpace) -> Iterator[Condition]:
    needed = disk.needed_bytes * (_DISK_MARGIN if case.before("disk_low") else 1)
    if disk.free_bytes < needed:
        yield _trouble(case, "disk_low", free_megabytes=disk.free_bytes // 10**6)


def _run_failure(case: Case, jobs: Sequence[str]) -> Iterator[Condition]:
    if jobs:
        yield _trouble(case, "run_failure", jobs=sorted(jobs))


def _server_down(case: Case, problems: Mapping[str, str]) -> Iterator[Condition]:
    for server, problem in problems.items():
        yield replace(_trouble(case, "server_down", error=problem), name=server)


def _address_failing(case: Case, failing: Mapping[str, FailingAddress]) -> Iterator[Condition]:
    overdue = [
        (name, address)
        for name, address in failing.items()
        if case.before("address_failing", name) or case.now - address.since >= ADDRESS_FAILS_FOR
    ]
    overdue.sort(key=lambda item: not case.before("address_failing", item[0]))
    # When a mail server fails, a thousand addresses do. Beyond the first few, they are one alarm.
    if rest := [address for _, address in overdue[_MOST_NAMED:]]:
        together = replace(rest[0], subscriber=phrases.count(len(rest), "more address", "more addresses"))
        overdue[_MOST_NAMED:] = [("others", together)]
    for name, address in overdue:
        facts = {"subscriber": address.subscriber, "error": address.error, "is_partial": address.is_partial}
        yield replace(_trouble(case, "address_failing", **facts), name=name, since=address.since)


def _stages_not_fetched(case: Case, sites: Sequence[str]) -> Iterator[Condition]:
    if sites:
        yield _trouble(case, "stages_not_fetched", sites=list(sites[:_MOST_NAMED]), count=len(sites))


def _trouble(case: Case, kind: str, **facts: Any) -> Condition:
    return Condition(kind=kind, since=case.now, confirmed_at=case.now, reminds=True, facts=facts)


# By kind: the field of `OwnEvidence` that it rests on, and the function that finds it.
FINDERS: dict[str, tuple[str, Callable[[Case, Any], Iterator[Condition]]]] = {
    "not_watching": ("polling", _not_watching),
    "wrong_clock": ("clock_error", _wrong_clock),
    "bad_configuration": ("config_error", _bad_configuration),
    "disk_low": ("disk", _disk_low),
    "run_failure": ("failing_jobs", _run_failure),
    "server_down": ("server_problems", _server_down),
    "address_failing": ("failing_addresses", _address_failing),
    "stages_not_fetched": ("unfetched_stages", _stages_not_fetched),
}


def condition(kind: str, case: Case) -> Iterator[Condition]:
    field, find = FINDERS[kind]
    evidence = getattr(case.evidence.own, field)
    return case.unchanged(kind) if evidence is None else find(case, evidence)
