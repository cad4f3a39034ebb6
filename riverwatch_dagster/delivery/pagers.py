"""PagerDuty and Opsgenie keep incidents, not messages. Worse news opens an incident, and the alarm's end resolves it.

Each rise opens an incident of its own, because a pager does not call again for one that has been acknowledged.
"""

from riverwatch_dagster.alarms.categories import MINOR
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.delivery.recipients import PagerSeverity, Recipient
from riverwatch_dagster.notify import layout
from riverwatch_dagster.notify.message import Alert, Block

_SEVERITY_BY_RANK: dict[int, PagerSeverity] = {4: "critical", 3: "error", 2: "warning", 1: "info"}


def send_block(db: Database, recipient: Recipient, alert: Alert) -> bool:
    """Open and resolve the pager's incidents for an alert with one block. Returns whether anything was sent.

    Each step can safely be repeated, so an attempt that fails half way is simply made again.
    """
    (block,) = alert.blocks
    address_key = recipient.address.key
    if recipient.url_index:
        address_key += f" {recipient.url_index}"
    if block.page.key:
        key = _remember(db, address_key, block)
        body = layout.alert_body(alert, block.headline, recipient.channel)
        recipient.trigger(key, block.headline, body, _severity(block))

    with db.transaction() as conn:
        ended = run(
            conn,
            """SELECT incident FROM pager_incidents
               WHERE (address_key, about) = (:key, :about) AND NOT alarm_ids && CAST(:still_open AS bigint[])""",
            key=address_key,
            about=block.about,
            still_open=block.page.still_open,
        ).all()
    for row in ended:
        recipient.resolve(row.incident, block.headline)
        with db.transaction() as conn:
            statement = "DELETE FROM pager_incidents WHERE (address_key, incident) = (:key, :incident)"
            run(conn, statement, key=address_key, incident=row.incident)
    return bool(block.page.key or ended)


def _severity(block: Block) -> PagerSeverity:
    # Urgent news outside a flood, such as a gauge lost in high water, has no category to follow.
    if block.is_urgent and block.rank < MINOR:
        return "error"
    return _SEVERITY_BY_RANK.get(block.rank, "warning")


def _remember(db: Database, address_key: str, block: Block) -> str:
    """Record the pager incident that a block opens, and return its key. A reminder reuses the latest incident."""
    with db.transaction() as conn:
        if not block.page.is_new:
            latest = run(
                conn,
                """SELECT incident FROM pager_incidents
                   WHERE (address_key, about) = (:key, :about) AND alarm_ids && CAST(:raised AS bigint[])
                   ORDER BY position DESC""",
                key=address_key,
                about=block.about,
                raised=block.page.raised,
            ).scalar()
            if latest:
                return str(latest)
        run(
            conn,
            "INSERT INTO pager_incidents VALUES (:key, :incident, :about, :raised) ON CONFLICT DO NOTHING",
            key=address_key,
            incident=block.page.key,
            about=block.about,
            raised=block.page.raised,
        )
    return str(block.page.key)
