"""Opening and resolving incidents on PagerDuty, Opsgenie and Jira Service Management.

Apprise can close an alert only by a request id that it keeps in memory, so these call the services themselves.
"""

import re
from typing import Any
from urllib.parse import quote

from riverwatch_dagster.delivery.services import plugin_name
from riverwatch_dagster.delivery.transports.attempt import Attempt
from riverwatch_dagster.delivery.transports.web import request
from riverwatch_dagster.notify.message import PagerSeverity

# The names of Apprise's plugins. The last two have the same API.
PAGERS = ("PagerDuty", "Opsgenie", "Jira")

_PRIORITIES = {"critical": 1, "error": 2, "warning": 3, "info": 4}
_LONGEST_SUMMARY = 1024
_LONGEST_ALERT_TITLE = 130


def trigger(attempt: Attempt, key: str, title: str, body: str, severity: PagerSeverity) -> None:
    if plugin_name(attempt.service) == "PagerDuty":
        _post_event(attempt, "trigger", key, _incident(attempt.service, title, body, severity))
    else:
        _post_to_alerts(attempt, "", _alert(attempt, key, title, body, severity))


def resolve(attempt: Attempt, key: str, why: str) -> None:
    if plugin_name(attempt.service) == "PagerDuty":
        _post_event(attempt, "resolve", key, {})
    else:
        _post_to_alerts(attempt, f"/{quote(key, safe='')}/close?identifierType=alias", {"note": why})


def _incident(service: Any, title: str, body: str, severity: PagerSeverity) -> dict[str, Any]:
    fields = {
        "summary": f"{title}\r\n{body}".strip()[:_LONGEST_SUMMARY],
        "severity": service.severity or severity,
        "source": service.source,
        "component": service.component,
        "group": service.group,
        "class": service.class_id,
        "custom_details": service.details,
    }
    links = [{"href": service.click}] if service.click else None
    return _given({"payload": _given(fields), "client": service.app_id, "links": links})


def _post_event(attempt: Attempt, action: str, key: str, fields: dict[str, Any]) -> None:
    from apprise.plugins.pagerduty import PAGERDUTY_API_LOOKUP

    service = attempt.service
    event = {"routing_key": service.integration_key, "event_action": action, "dedup_key": key, **fields}
    headers = {"Authorization": f"Token token={service.apikey}"}
    request(attempt, PAGERDUTY_API_LOOKUP[service.region_name], event, headers)


def _alert(attempt: Attempt, key: str, title: str, body: str, severity: PagerSeverity) -> dict[str, Any]:
    service = attempt.service
    is_too_long = len(title) > _LONGEST_ALERT_TITLE
    return {
        "alias": key,
        "message": f"{title[: _LONGEST_ALERT_TITLE - 3]}..." if is_too_long else title,
        "description": body or title,
        "priority": f"P{service.priority if 'priority' in attempt.options else _PRIORITIES[severity]}",
        # All in one request, because a second with the same alias is merged into the first and pages nobody.
        "responders": service.targets,
        "details": {"type": "failure", **service.details},
        "entity": service.entity,
        "tags": re.findall(r"[^,\s]+", attempt.options.get("tags", "")),
    }


def _post_to_alerts(attempt: Attempt, path: str, fields: dict[str, Any]) -> None:
    from apprise.plugins.jira import JIRA_API_LOOKUP
    from apprise.plugins.opsgenie import OPSGENIE_API_LOOKUP

    service = attempt.service
    urls = JIRA_API_LOOKUP if plugin_name(service) == "Jira" else OPSGENIE_API_LOOKUP
    payload = _given({"source": service.app_desc, "user": service.user, **fields})
    request(attempt, urls[service.region_name] + path, payload, {"Authorization": f"GenieKey {service.apikey}"})


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value}
