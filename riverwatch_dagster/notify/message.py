"""A finished message."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

Tone = Literal["info", "success", "warning", "failure"]
PagerSeverity = Literal["critical", "error", "warning", "info"]


@dataclass(frozen=True)
class AlarmState:
    """One item of `alarms` in a json:// payload. For the source and Riverwatch itself, the codes are None."""

    site_code: str | None
    site_name: str | None
    parameter_code: str | None
    kind: str
    category: str | None
    value: float | None
    observed_at: datetime | None
    is_open: bool
    is_urgent: bool


@dataclass(frozen=True)
class Message:
    message_id: str
    title: str
    body: str
    tone: Tone = "info"
    kind: Literal["alert", "digest"] = "alert"
    html: str | None = None
    # It is sent with the service's high priority.
    is_urgent: bool = False
    # The key of the pager incident that it opens, or with the tone "success" resolves.
    incident: str | None = None


def message_id(*parts: object) -> str:
    return "rw-" + hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
