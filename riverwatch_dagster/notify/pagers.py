"""PagerDuty and Opsgenie keep incidents, not messages. Worse news opens an incident, and the alarm's end resolves it.

Each rise opens an incident of its own, because a pager does not call again for one that has been acknowledged.
"""

from typing import Any, Literal

from sqlalchemy import Connection

from riverwatch_dagster import network
from riverwatch_dagster.alarms.categories import MINOR
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.notify import layout
from riverwatch_dagster.notify.attempt import supervised
from riverwatch_dagster.notify.channel import plugin_name
from riverwatch_dagster.notify.message import Alert, Block, Message
from riverwatch_dagster.notify.recipients import PAGERS, Recipient

PagerSeverity = Literal["critical", "error", "warning", "info"]

_SEVERITY_BY_RANK: dict[int, PagerSeverity] = {4: "critical", 3: "error", 2: "warning", 1: "info"}
_OPSGENIE_PRIORITIES = {"critical": 1, "error": 2, "warning": 3, "info": 4}


def is_pager(service: Any) -> bool:
    return plugin_name(service) in PAGERS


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
        service = recipient.service()
        body = layout.alert_body(alert, block.headline, recipient.channel(service))
        _trigger(recipient, key, block.headline, body, _severity(block))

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
        _resolve(recipient, row.incident, block.headline)
        with db.transaction() as conn:
            statement = "DELETE FROM pager_incidents WHERE (address_key, incident) = (:key, :incident)"
            run(conn, statement, key=address_key, incident=row.incident)
    return bool(block.page.key or ended)


def addresses_paged_for(conn: Connection, alarm_id: int) -> set[str]:
    """The keys of the addresses that have an unresolved incident for an alarm."""
    statement = "SELECT split_part(address_key, ' ', 1) FROM pager_incidents WHERE :alarm_id = ANY (alarm_ids)"
    return set(run(conn, statement, alarm_id=alarm_id).scalars())


def send_text(recipient: Recipient, message: Message) -> None:
    """Send a message that is not about stored alarms, such as a test or the watchdog's."""
    key = message.incident or message.message_id
    if message.incident and message.tone == "success":
        _resolve(recipient, key, message.title)
        return
    channel = recipient.channel(recipient.service())
    body = layout.text_body(message.body, channel.room_beside(message.title), channel)
    _trigger(recipient, key, message.title, body, "error" if message.is_urgent else "warning")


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


def _trigger(recipient: Recipient, key: str, title: str, body: str, severity: PagerSeverity) -> None:
    service = recipient.service()
    if plugin_name(service) == "PagerDuty":
        service.action = "trigger"
        service.dedup = key
        service.severity = service.severity or severity
    else:
        service.action = "new"
        service.alias = key
        if not recipient.sets("priority"):
            service.priority = _OPSGENIE_PRIORITIES[severity]
    recipient.notify(service, " ".join(title.split()), body, "failure")


def _resolve(recipient: Recipient, key: str, why: str) -> None:
    service = recipient.service()
    if plugin_name(service) == "PagerDuty":
        service.action = "resolve"
        service.dedup = key
        recipient.notify(service, why, why, "success")
    else:
        _close_on_opsgenie(recipient, service, key, why)


def _close_on_opsgenie(recipient: Recipient, service: Any, key: str, why: str) -> None:
    """Apprise can close an alert only by a request id that it keeps in memory, so this calls the API itself."""
    import httpx
    from apprise.plugins.opsgenie import OPSGENIE_API_LOOKUP

    with supervised(service) as attempt, network.client(verify=service.verify_certificate) as http:
        try:
            reply = http.post(
                f"{OPSGENIE_API_LOOKUP[service.region_name]}/{key}/close",
                params={"identifierType": "alias"},
                json={"source": "Riverwatch", "note": why},
                headers={"Authorization": f"GenieKey {service.apikey}"},
                timeout=attempt.timeout,
            )
        except httpx.HTTPError as error:
            attempt.error = error
        else:
            attempt.statuses.append(reply.status_code)
            if reply.is_success:
                return
    raise recipient.failure(service, attempt)
