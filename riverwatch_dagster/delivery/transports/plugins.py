"""Reading a URL with Apprise, and sending through the plugin that it chooses."""

import logging
import re
import sys
from functools import cache
from typing import Any

from riverwatch_dagster import network
from riverwatch_dagster.delivery import services
from riverwatch_dagster.delivery.transports.attempt import Attempt, Refused, Text

# Pushover's next priority up repeats until it is acknowledged there, so that is left for the user to ask for.
_HIGH_PRIORITY = {"Ntfy": "high", "Pushover": 1, "Gotify": 8}
# How plugins give the code of a refusal. It is the HTTP status, unless the service has codes of its own.
_CODE = re.compile(r"\b(?:error|status|code|HTTP)[=: ]+(\d{3,6})\b")


def plugin_for(url: str) -> Any | None:
    """Return a new instance of Apprise's plugin for a URL, or None if it has none."""
    from apprise import Apprise

    try:
        with network.unlogged():
            return Apprise.instantiate(url, asset=_asset())
    except Exception:  # Each plugin parses its own URLs, and the text of an exception may quote one.
        return None


def converted(service: Any, text: Text) -> tuple[str, str]:
    """The title and the body as Apprise would hand them to a plugin, by the URL's `format` and `emojis`."""
    from apprise.conversion import convert_between
    from apprise.emojis import apply_emojis

    title, body = text.title, text.body
    if service.interpret_emojis:
        title, body = map(apply_emojis, (title, body))
    body = convert_between("text", service.resolve_format("text"), body)  # type: ignore[no-untyped-call]
    return title, body.rstrip()


def send(attempt: Attempt, service: Any, text: Text) -> None:
    """Send through a plugin that nothing else uses."""
    service.socket_connect_timeout = attempt.connect_seconds
    service.socket_read_timeout = attempt.seconds
    # The recipient applies these itself, to every transport alike.
    service.retry = 0
    service.optional = False
    # The text already fits, and Apprise would cut an SMS after its first segment.
    if service.overflow_mode == "truncate":
        service.overflow_mode = "upstream"
    high_priority = _HIGH_PRIORITY.get(services.plugin_name(service))
    if text.is_urgent and high_priority and "priority" not in attempt.options:
        service.priority = high_priority
    network.proxies.correct_socks_scheme()
    if bundle := network.certificates.bundle():
        service.verify_certificate = service.verify_certificate and bundle
    # A logger that is made directly has no parent, so the plugin's records, which hold URLs, reach only its result.
    service.logger = logging.Logger("send", logging.WARNING)

    def notify() -> None:
        code = _notify(service, text)
        if code and 300 <= code < 400 and not service.redirects and attempt.follows(code):
            service.redirects = True
            code = _notify(service, text)
        if code:
            raise Refused.with_status(code) if code < 600 else Refused(f"refused the message (error {code})")

    attempt.in_thread(notify)


def _notify(service: Any, text: Text) -> int | None:
    """Return None if the text was sent, or the code with which it was refused. Any other failure raises."""
    from apprise import Apprise

    title, body, body_format = text.title, text.body, "text"
    if services.breaks_links(service):
        body, body_format = services.as_markdown(body, service), "markdown"
        if service.title_maxlen <= 0:
            title = services.as_markdown(title, service)
    errors: list[BaseException] = []

    def note_error(*_: object) -> None:
        """A plugin logs a failure to connect while it handles the exception, and leaves the cause out of the text."""
        if error := sys.exception():
            errors.append(error)

    sender = Apprise(asset=_asset())
    sender.add(service)
    with sender.notify(
        body, title, text.tone, body_format, log_callback=note_error, log_level=logging.WARNING
    ) as result:
        if result:
            return None
        codes = [code for entry in result.logs() for code in _CODE.findall(entry.message)]
    if codes:
        # ntfy's codes are the status and two more digits.
        return int(codes[-1][:3] if services.plugin_name(service) == "Ntfy" else codes[-1])
    raise errors[-1] if errors else Refused("did not accept the message")


@cache
def _asset() -> Any:
    from apprise import AppriseAsset

    # Apprise's own deadline and async mode use a pool of threads, which a few hanging addresses would fill.
    return AppriseAsset(
        app_id="Riverwatch",
        app_desc="Riverwatch",
        image_url_mask="",
        image_url_logo="",
        service_timeout=0,
        async_mode=False,
        http_redirects=False,
        # Nothing that Apprise logs for us is kept, and masking each URL for its log would double the time to read it.
        secure_logging=False,
    )
