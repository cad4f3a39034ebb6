"""Whether messages can reach the subscribers."""

from collections.abc import Iterator
from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.doctor.finding import Finding, listed
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify import send
from riverwatch_dagster.notify.message import Message, message_id


def check(db: Database | None, config: Config, send_test: bool, now: datetime) -> Finding:
    try:
        send.check_addresses(config)
    except ConfigError as error:
        return Finding("FAIL", "addresses", str(error))
    if not (addresses := config.addresses):
        return Finding("FAIL" if send_test else "note", "addresses", "There are no subscribers, so nobody is told.")
    counted = phrases.count(len(addresses), "address", "addresses")
    if send_test:
        refusals = list(_send_test(addresses, config, now))
        if refusals:
            took = f"{len(addresses) - len(refusals)} of {counted} took the test message."
            return Finding("FAIL", "addresses", listed([took, *refusals]))
        return Finding("ok", "addresses", f"Sent a test message to {counted}.")
    if db and (backlog := _backlog(db)):
        return Finding("FAIL", "addresses", listed(backlog))
    return Finding("ok", "addresses", f"{counted}, well formed. --send-test tries delivery.")


def _send_test(addresses: list[Address], config: Config, now: datetime) -> Iterator[str]:
    """Past the outbox, so that a test which fails is not retried for days."""
    body = f"Sent by `riverwatch doctor` at {phrases.local(now, config.timezone)}. Alerts will reach you here."
    for address in addresses:
        try:
            send.send(address, Message(message_id("test", iso(now)), "Riverwatch test: this is not an alarm", body))
        except send.NotSent as error:
            yield f"{address.subscriber}: {error}."


def _backlog(db: Database) -> list[str]:
    with db.transaction() as conn:
        failing = failing_addresses(conn).values()
    return [f"{one.subscriber}: {phrases.count(one.waiting, 'message')} undelivered: {one.error}." for one in failing]
