"""The page behind a message's link: what it acknowledges, and keeping its token out of sight."""

import re
from dataclasses import dataclass

from starlette.types import ASGIApp, Receive, Scope, Send

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.notify.ack_links import AckLink
from riverwatch_dagster.status.open_alarms import OpenAlarm
from riverwatch_dagster.status.report import Situation

PATH = "/ack/"
# Where a request's scope holds the token.
TOKEN = "riverwatch.token"


@dataclass(frozen=True)
class Described:
    subscriber: str
    # For each gauge, the worst alarm that the link covers, and the worst that has come or risen since.
    covered: list[OpenAlarm]
    worsened: list[OpenAlarm]
    is_waiting: bool


def own_rules(db: Database, subscriber: str) -> list[str]:
    """The names of the subscriber's private rules. A link shows these, and nobody else's."""
    statement = "SELECT rule ->> 'name' FROM series, jsonb_array_elements(rules) AS rule WHERE rule -> 'to' ? :name"
    with db.transaction() as conn:
        return list(run(conn, statement, name=subscriber).scalars())


def describe(link: AckLink, report: Situation) -> Described:
    alarms = {alarm.alarm_id: alarm for alarm in report.alarms}
    # An incident stands in for its worst alarm, because it says more.
    alarms.update((incident.alarm_id, incident) for incident in report.incidents)
    covered = []
    worsened = []
    for incident in report.incidents:
        worst_first = [alarms[alarm_id] for alarm_id in incident.alarm_ids]
        covered += [alarm for alarm in worst_first if alarm.alarm_id in link.covered][:1]
        worsened += [alarm for alarm in worst_first if alarm.alarm_id in link.worsened][:1]
    return Described(link.subscriber, covered, worsened, link.is_waiting)


def hide_token(app: ASGIApp) -> ASGIApp:
    """The server writes its access log from this same scope, so it never sees a token, however it is set up."""

    async def wrapped(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path", "").startswith(PATH):
            token = scope["path"].removeprefix(PATH)
            hidden = PATH + re.sub("[^/]+", "-", token)  # Relative links depend on the number of slashes.
            scope.update({TOKEN: token, "path": hidden, "raw_path": hidden.encode(), "query_string": b""})
        await app(scope, receive, send)

    return wrapped
