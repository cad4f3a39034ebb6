"""Noticing an unusable address, such as an unset variable, before there is a flood to tell it about."""

import hashlib
from datetime import datetime

from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.delivery import send
from riverwatch_dagster.errors import ConfigError


def record(db: Database, config: Config, now: datetime) -> None:
    """Store whether each address can be used, for `failing_addresses`.

    Loading Apprise takes longer than a small poll, so an address is checked again only when its URLs change.
    """
    with db.transaction() as conn:
        rows = run(conn, "SELECT subscriber, address_key, fingerprint FROM address_checks")
        checked = {(row.subscriber, row.address_key): row.fingerprint for row in rows}
    checks = []
    for address in {(one.subscriber, one.key): one for one in config.addresses}.values():
        fingerprint = _fingerprint(address)
        if checked.get((address.subscriber, address.key)) != fingerprint:
            checks.append(
                {
                    "subscriber": address.subscriber,
                    "address_key": address.key,
                    "fingerprint": fingerprint,
                    "error": send.unusable(address),
                    "checked_at": now,
                }
            )
    if checks:
        with db.transaction() as conn:
            run(conn, "notify/save_address_checks.sql", checks=as_json(checks))


def _fingerprint(address: Address) -> str:
    try:
        text = repr(address.urls())
    except ConfigError as error:
        text = str(error)
    # This is long enough to notice a change, and too short to confirm a guess at the URL.
    return hashlib.sha256(f"{address.number} {text}".encode()).hexdigest()[:6]
