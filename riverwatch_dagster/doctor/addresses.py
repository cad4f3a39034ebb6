"""Checking whether messages can reach the subscribers."""

from contextlib import suppress
from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import suggestion, without_urls
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.delivery import send
from riverwatch_dagster.delivery.recipients import NotSent, recipients
from riverwatch_dagster.doctor.finding import Finding, listed
from riverwatch_dagster.notify.message import Message, message_id


def check(db: Database | None, config: Config, send_test: bool, now: datetime, to: tuple[str, ...]) -> Finding:
    """`to` limits the check to some subscribers."""
    for name in to:
        if name not in config.by_name:
            hint = suggestion(name, list(config.by_name)) or "."
            return Finding("FAIL", "addresses", f"{without_urls(name)} is not the name of a subscriber{hint}")
    addresses = [address for address in config.addresses if not to or address.subscriber in to]
    problems = [] if to else send.address_problems(config)
    if not addresses and not problems:
        return Finding("FAIL" if send_test else "note", "addresses", "There are no subscribers, so nobody is told.")
    counted = phrases.count(len(addresses), "address", "addresses")

    if send_test:
        failures = _send_test(config, addresses, now)
        if not failures and not problems:
            return Finding("ok", "addresses", f"Sent a test message to {counted}.")
        taken = f"{len(addresses) - len(failures)} of {counted} took the test message."
        return Finding("FAIL", "addresses", listed([taken, *dict.fromkeys([*failures, *problems])]))

    if db:
        problems += _delivery_problems(db, problems)
    if problems:
        return Finding("FAIL", "addresses", listed(problems))
    return Finding("ok", "addresses", f"{counted}, well formed. Use --send-test to try delivery.")


def pager_cautions(config: Config) -> list[str]:
    """Describe each address that pages people, but whose incidents will not follow the alarms."""
    cautions = []
    for address in config.addresses:
        with suppress(NotSent):
            cautions += [
                f"{address.subscriber}: {recipient.name} ({recipient.service_name}) {recipient.caution}."
                for recipient in recipients(address)
                if recipient.caution
            ]
    return list(dict.fromkeys(cautions))


def _send_test(config: Config, addresses: list[Address], now: datetime) -> list[str]:
    """Send without the outbox, so that a test that fails is not retried for days."""
    when = phrases.local(now, config.timezone)
    messages = {}
    for address in addresses:
        sender = "as a test" if config.by_name[address.subscriber].is_public else "by `riverwatch doctor`"
        body = f"Sent {sender} at {when}. Alerts will reach you here."
        # A pager takes the id as its incident's key, and would merge the tests that share one.
        test_id = message_id("test", iso(now), address.subscriber, address.key)
        messages[address] = Message(test_id, "Riverwatch test: this is not an alarm", body)
    return [f"{error}." for error in send.send_to_all(messages).values()]


def _delivery_problems(db: Database, known: list[str]) -> list[str]:
    """What the processes that deliver have recorded. Their environment may differ from this one's."""
    with db.transaction() as conn:
        failing = failing_addresses(conn).values()
    problems = []
    for address in failing:
        undelivered = f"{phrases.count(address.waiting, 'message')} undelivered: " if address.waiting else ""
        problems.append(f"{address.subscriber}: {undelivered}{address.error}.")
    return [problem for problem in problems if problem not in known]
