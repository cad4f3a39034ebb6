"""Sending over HTTP ourselves: the `json://` webhook, and Slack."""

import html
import json
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from typing import Any

import httpx

from riverwatch_dagster import network
from riverwatch_dagster.delivery.transports.attempt import Attempt, Refused, Text
from riverwatch_dagster.delivery.transports.plugins import converted

_MOST_REDIRECTS = 5
# No more than about this much of a reply is read.
_LONGEST_REPLY = 64 << 10


def request(
    attempt: Attempt,
    url: str | httpx.URL,
    payload: Mapping[str, Any],
    headers: Mapping[str, str],
    method: str = "POST",
    auth: tuple[str, str] | None = None,
) -> bytes:
    """Send JSON, and return the body of the reply. Raises Refused unless its status is a success."""
    all_headers = httpx.Headers({"User-Agent": "Riverwatch", "Content-Type": "application/json"})
    all_headers.update([(name.encode(), _header_bytes(value)) for name, value in headers.items()])
    timeout = httpx.Timeout(None, connect=attempt.connect_seconds)
    verify = attempt.service.verify_certificate
    # Each send has its own client, so that no cookie passes from one subscriber to another.
    with network.deadline(attempt.ends_at), network.client(verify=verify, timeout=timeout) as client:
        outgoing = client.build_request(method, url, content=json.dumps(payload), headers=all_headers)
        credentials = httpx.BasicAuth(*map(_header_bytes, auth)) if auth else None
        for _ in range(_MOST_REDIRECTS + 1):
            with closing(client.send(outgoing, auth=credentials, stream=True)) as reply:
                if reply.is_success:
                    return _start_of(reply)
            if reply.next_request is None or not attempt.follows(reply.status_code):
                break
            # httpx has kept the credentials in the next request only if it goes to the same host.
            outgoing, credentials = reply.next_request, None
    raise Refused.with_status(reply.status_code)


def send_json(attempt: Attempt, text: Text) -> None:
    """Send what Apprise's `json://` sends, with our own fields beside it."""
    service = attempt.service
    title, body = converted(service, text)
    payload: dict[str, Any] = {
        "version": service.json_version,
        "title": title,
        "message": body,
        "attachments": [],
        "type": text.tone,
    }
    extras = {"alarms": [], "ack_url": None, **text.payload}
    # `:name=value` in the URL renames one of Apprise's fields, or removes it if it is empty. Any other name is added.
    for name, value in service.payload_extras.items():
        if name not in payload:
            extras[name] = value
        elif value:
            payload[value] = payload.pop(name)
        else:
            del payload[name]
    url = httpx.URL(service.request_url, params=service.params or None)
    request(attempt, url, extras | payload, service.headers, service.method, service.request_auth)


def is_plain_slack(service: Any) -> bool:
    """Whether it is an ordinary message to a channel. Apprise sends blocks, workflows, and to mail addresses."""
    is_message = service.mode in ("hook", "gov-hook", "bot") and not service.use_blocks
    return is_message and not any("@" in (channel or "")[1:] for channel in service.channels)


def send_to_slack(attempt: Attempt, text: Text) -> None:
    """Apprise's message has no fallback text, without which a phone's notification is blank."""
    service = attempt.service
    title, body = (html.escape(part, quote=False) for part in (text.title, text.body))
    attachment = {"fallback": title or body, "title": title, "text": body, "color": service.color(text.tone)}
    if service.include_footer:
        attachment["footer"] = service.app_id
        if service.include_timestamp:
            attachment["ts"] = time.time()
    payload: dict[str, Any] = {"mrkdwn": False, "attachments": [attachment]}
    if service.user:
        payload["username"] = service.user
    if target := service.channels[0]:
        channel, _, thread = target.partition(":")
        # A plus sign marks a channel's id.
        payload["channel"] = channel.removeprefix("+") if channel[0] in "+#@" else f"#{channel}"
        if thread:
            payload["thread_ts"] = thread

    if service.mode != "bot":
        origin = service.webhook_gov_url if service.mode == "gov-hook" else service.webhook_url
        answer = request(attempt, f"{origin}/{service.token_a}/{service.token_b}/{service.token_c}", payload, {})
        if answer.strip() != b"ok":
            raise Refused("did not accept the message")
        return
    headers = {"Authorization": f"Bearer {service.access_token}", "Content-Type": "application/json; charset=utf-8"}
    result = json.loads(request(attempt, service.api_url.format("chat.postMessage"), payload, headers))
    if not result.get("ok"):
        # Slack's own codes, such as `channel_not_found`, hold no secret.
        code = str(result.get("error"))
        is_code = code.replace("_", "").isalpha() and code.islower()
        raise Refused(f"refused the message ({code})" if is_code else "did not accept the message")


def _start_of(reply: httpx.Response) -> bytes:
    content = b""
    for part in reply.iter_bytes():
        content += part
        if len(content) > _LONGEST_REPLY:
            break
    return content


def _header_bytes(text: str) -> bytes:
    """Apprise sends headers and passwords in Latin-1, so that is what a receiver has been set up for."""
    with suppress(UnicodeEncodeError):
        return text.encode("latin-1")
    return text.encode()
