"""Checking whether messages can reach the subscribers."""

from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.delivery import send
from riverwatch_dagster.doctor.finding import Finding, listed
from riverwatch_dagster.notify.message import Message, message_id


def check(db: Database | None, config: Config, send_test: bool, now: datetime) -> Finding:
    problems = send.address_problems(config)
    if not config.addresses and not problems:
        return Finding("FAIL" if send_test else "note", "addresses", "There are no subscribers, so nobody is told.")
    counted = phrases.count(len(config.addresses), "address", "addresses")

    if send_test:
        failures = _send_test(config, now)
        if not failures and not problems:
            return Finding("ok", "addresses", f"Sent a test message to {counted}.")
        taken = f"{len(config.addresses) - len(failures)} of {counted} took the test message."
        return Finding("FAIL", "addresses", listed([taken, *dict.fromkeys([*failures, *problems])]))

    if db:
        problems += _delivery_problems(db, problems)
    if problems:
        return Finding("FAIL", "addresses", listed(problems))
    return Finding("ok", "addresses", f"{counted}, well formed. Use --send-test to try delivery.")


def _send_test(config: Config, now: datetime) -> list[str]:
    """Send without the outbox, so that a test that fails is not retried for days."""
    body = f"Sent by `riverwatch doctor` at {phrases.local(now, config.timezone)}. Alerts will reach you here."
    message = Message(message_id("test", iso(now)), "Riverwatch test: this is not an alarm", body)
    return [f"{error}." for error in send.send_to_all(config.addresses, message).values()]


def _delivery_problems(db: Database, known: list[str]) -> list[str]:
    """What the processes that deliver have recorded. Their environment may differ from this one's."""
    with db.transaction() as conn:
        failing = failing_addresses(conn).values()
    problems = []
    for address in failing:
        undelivered = f"{phrases.count(address.waiting, 'message')} undelivered: " if address.waiting else ""
        problems.append(f"{address.subscriber}: {undelivered}{address.error}.")
    return [problem for problem in problems if problem not in known]
