"""The page behind a message's link: what it acknowledges, and keeping its token out of sight."""

import re
from dataclasses import dataclass

from starlette.types import ASGIApp, Receive, Scope, Send

from riverwatch_dagster.notify.ack_links import AckLink
from riverwatch_dagster.status.report import Incident, OpenAlarm, Status

PATH = "/ack/"
# Where a request's scope holds the token.
TOKEN = "riverwatch.token"


@dataclass(frozen=True)
class Described:
    subscriber: str
    # For each gauge, the worst alarm that the link covers.
    covered: list[OpenAlarm]
    worsened: list[Incident]
    is_waiting: bool


def describe(link: AckLink, report: Status) -> Described:
    ids, worse = set(link.covered), set(link.worsened)
    alarms = {alarm.alarm_id: alarm for alarm in report.alarms if alarm.alarm_id in ids}
    covered: list[OpenAlarm] = []
    for incident in report.incidents:
        if incident.alarm_id in ids:
            covered.append(incident)
        else:
            covered += [alarms[alarm_id] for alarm_id in incident.alarm_ids if alarm_id in ids][:1]
    return Described(
        subscriber=link.subscriber,
        covered=covered,
        worsened=[incident for incident in report.incidents if worse.intersection(incident.alarm_ids)],
        is_waiting=not all(alarm.acknowledged for alarm in alarms.values()),
    )


def hide_token(app: ASGIApp) -> ASGIApp:
    """The server writes its access log from this same scope, so it never sees a token, however it is set up."""

    async def wrapped(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path", "").startswith(PATH):
            token = scope["path"].removeprefix(PATH)
            hidden = PATH + re.sub("[^/]+", "-", token)  # Relative links depend on the number of slashes.
            scope.update({TOKEN: token, "path": hidden, "raw_path": hidden.encode(), "query_string": b""})
        await app(scope, receive, send)

    return wrapped
