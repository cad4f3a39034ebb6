"""The page behind a message's link: what it acknowledges, and keeping its token out of sight."""

import re
from dataclasses import dataclass

from starlette.types import ASGIApp, Receive, Scope, Send

from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.notify.ack_links import AckLink
from riverwatch_dagster.status.report import OpenAlarm, Status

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


def describe(link: AckLink, report: Status) -> Described:
    alarms = {alarm.alarm_id: alarm for alarm in report.alarms}
    covered, worsened = [], []
    for incident in report.incidents:
        # The incident speaks for its worst alarm, and says more.
        some = [incident if one == incident.alarm_id else alarms[one] for one in incident.alarm_ids]
        covered += [alarm for alarm in some if alarm.alarm_id in link.covered][:1]
        # The outage that follows an urgent silence, for one, is no worse news.
        repeats = {kind for alarm in some for kind in KINDS[alarm.kind].covers}
        worsened += [alarm for alarm in some if alarm.alarm_id in link.worsened and alarm.kind not in repeats][:1]
    is_waiting = any(one in alarms and not alarms[one].acknowledged for one in link.covered)
    return Described(link.subscriber, covered, worsened, is_waiting)


def hide_token(app: ASGIApp) -> ASGIApp:
    """The server writes its access log from this same scope, so it never sees a token, however it is set up."""

    async def wrapped(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path", "").startswith(PATH):
            token = scope["path"].removeprefix(PATH)
            hidden = PATH + re.sub("[^/]+", "-", token)  # Relative links depend on the number of slashes.
            scope.update({TOKEN: token, "path": hidden, "raw_path": hidden.encode(), "query_string": b""})
        await app(scope, receive, send)

    return wrapped
