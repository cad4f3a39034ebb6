"""PagerDuty and Opsgenie keep incidents, not messages: worse news opens one, and the alarm's end resolves it.

A rise opens an incident of its own, since a pager does not call again for one that has been acknowledged.
"""

from dataclasses import replace

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.notify.message import Alert, Block, Message
from riverwatch_dagster.notify.send import PAGERS, Recipient


def is_pager(recipient: Recipient) -> bool:
    return type(recipient.service()).__name__ in PAGERS


def page(db: Database, recipient: Recipient, alert: Alert) -> None:
    """Each step may be repeated, so a failure half way is simply tried again."""
    key = recipient.address.key
    for block in alert.blocks:
        if block.incident:
            with db.transaction() as conn:
                run(
                    conn,
                    "INSERT INTO pager_incidents VALUES (:key, :incident, :about, :raised) ON CONFLICT DO NOTHING",
                    key=key,
                    incident=block.incident,
                    about=block.about,
                    raised=block.raised,
                )
            _trigger(recipient, block, replace(alert, blocks=[block]))
        with db.transaction() as conn:
            over = run(
                conn,
                """SELECT incident FROM pager_incidents
                   WHERE (address_key, about) = (:key, :about) AND NOT alarm_ids && CAST(:still_open AS bigint[])""",
                key=key,
                about=block.about,
                still_open=block.still_open,
            ).scalars()
            incidents = list(over)
        for incident in incidents:
            _resolve(recipient, incident, block.headline)
            with db.transaction() as conn:
                statement = "DELETE FROM pager_incidents WHERE (address_key, incident) = (:key, :incident)"
                run(conn, statement, key=key, incident=incident)


def _trigger(recipient: Recipient, block: Block, alert: Alert) -> None:
    service = recipient.service()
    if type(service).__name__ == "NotifyPagerDuty":
        service.action, service.dedup = "trigger", block.incident
    else:
        service.action, service.alias = "new", block.incident
        if alert.is_urgent and block.tone == "failure" and not recipient.sets("priority"):
            service.priority = 1
    body = "\n\n".join(filter(None, [block.text, alert.answer, alert.signature]))
    recipient.send(Message(block.incident or "", block.headline, body, block.tone), service)


def _resolve(recipient: Recipient, incident: str, why: str) -> None:
    service = recipient.service()
    if type(service).__name__ == "NotifyPagerDuty":
        service.action, service.dedup = "map", incident
        recipient.send(Message(incident, why, why, "success"), service)
        return
    # Apprise closes an alert only by a request id that it keeps in memory, and not by its alias.
    import httpx
    from apprise.plugins.opsgenie import OPSGENIE_API_LOOKUP

    try:
        is_closed = httpx.post(
            f"{OPSGENIE_API_LOOKUP[service.region_name]}/{incident}/close",
            params={"identifierType": "alias"},
            json={"source": "Riverwatch", "note": why},
            headers={"Authorization": f"GenieKey {service.apikey}"},
            timeout=service.socket_read_timeout,
            verify=service.verify_certificate,
        ).is_success
    except httpx.HTTPError:
        is_closed = False
    if not is_closed:
        raise recipient.refusal(service)
