"""What each kind of service can carry: how much text, in which alphabet, and what must be escaped."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from riverwatch_dagster.notify import sms

# These sets hold the names of Apprise's plugins, without their prefix "Notify".
# These take phone numbers, but do not send SMS.
_MESSENGERS = {"AWSWhatsApp", "CallMeBot", "Evolution", "Gupshup", "SignalAPI", "Threema", "WAHA", "Whapi", "WhatsApp"}
# These render Markdown in text that Apprise sends as plain, and so does not escape.
_ALWAYS_MARKDOWN = {"Discord", "Fluxer", "Guilded", "Mattermost", "Revolt"}
_CHATS = _ALWAYS_MARKDOWN | {
    *("Cliq", "Flock", "GoogleChat", "Kook", "Matrix", "NextcloudTalk", "RocketChat", "Ryver"),
    *("Slack", "Telegram", "Twist", "WebexTeams", "Workflows", "Zoom", "Zulip"),
}
# Limits below those that Apprise gives. ntfy turns a longer message into an attachment, and VoIP.ms joins no segments.
_LOWER_LIMITS = {"Ntfy": 4000, "Voipms": 160}
# About a minute of speech.
_LONGEST_CALL = 900
# The most that Apprise puts between a title and a body when it joins them.
_JOINT = 12

_URL = r"https?://[\w./:%~?=&#-]+"
_MARKDOWN_OR_URL = re.compile(rf"({_URL})|[\\*_~`|\[\]]|^[#>-]", re.MULTILINE)
_SPOKEN_UNITS = {"ft": "feet", "cfs": "cubic feet per second", "min": "minutes", "h": "hours", "d": "days"}


def size(text: str) -> int:
    """The room that text takes. Some services count bytes, and some send two characters for the end of a line."""
    return len(text.encode()) + text.count("\n")


def _unchanged(text: str) -> str:
    return text


@dataclass(frozen=True)
class Channel:
    # The room for the title and the body together.
    limit: int
    # Make a body or a title safe to send.
    clean: Callable[[str], str] = _unchanged
    clean_title: Callable[[str], str] = _unchanged
    # The room that cleaned text takes.
    measure: Callable[[str], int] = size
    longest_title: int = 250
    # An SMS or a call. An alert then has short headlines, and no title or signature.
    is_terse: bool = False
    has_links: bool = True

    def size(self, text: str) -> int:
        return self.measure(self.clean(text))

    def room_beside(self, title: str) -> int:
        """The room that is left for a body."""
        if not title:
            return self.limit
        return self.limit - self.size(title[: self.longest_title]) - _JOINT


def plugin_name(service: Any) -> str:
    return type(service).__name__.removeprefix("Notify")


def channel_of(service: Any) -> Channel:
    """Describe the service behind one of Apprise's plugins."""
    plugin = plugin_name(service)
    if plugin == "Twilio" and service.method == "call":
        return Channel(_LONGEST_CALL, _spoken, _spoken, is_terse=True, has_links=False)
    if _is_sms(service):
        limit = _LOWER_LIMITS.get(plugin, sms.LONGEST)
        return Channel(limit, sms.to_gsm, sms.to_gsm, sms.size, longest_title=limit // 2, is_terse=True)

    limit = _LOWER_LIMITS.get(plugin, service.body_maxlen)
    longest_title = service.title_maxlen if service.title_maxlen > 0 else limit * 3 // 4
    apprise_escapes = service.resolve_format("text") == "markdown"
    clean = clean_title = _unchanged
    if plugin in _ALWAYS_MARKDOWN:
        clean = _without_mentions if apprise_escapes else _without_markdown
        clean_title = _without_markdown
    elif plugin in _CHATS:
        clean = clean_title = _without_mentions
    return Channel(limit, clean, clean_title, _size_as_markdown if apprise_escapes else size, longest_title)


def _is_sms(service: Any) -> bool:
    plugin = plugin_name(service)
    takes_phone_numbers = plugin == "FreeMobile" or any("phone" in token for token in service.template_tokens)
    return takes_phone_numbers and service.title_maxlen <= 0 and plugin not in _MESSENGERS


def _without_mentions(text: str) -> str:
    """Put an invisible space in anything that could be a mention, such as `@everyone` or `<users/all>`."""
    return re.sub(r"@(?=\S)|<(?=[!#]|users/|at\b)", "\\g<0>\N{ZERO WIDTH SPACE}", text)


def _without_markdown(text: str) -> str:
    """Escape Markdown, except in a URL, which an escape would break."""
    escaped = _MARKDOWN_OR_URL.sub(lambda match: match[1] or f"\\{match[0]}", text)
    return _without_mentions(escaped)


def _size_as_markdown(text: str) -> int:
    from apprise.conversion import convert_between

    return max(size(text), size(convert_between("text", "markdown", text)))  # type: ignore[no-untyped-call]


def _spoken(text: str) -> str:
    """Remove URLs and spell out units. Angle brackets go too, since Twilio takes text that starts with one as code."""
    text = re.sub(r"(https?://|www\.)\S+|[<>]", "", text)
    return re.sub(rf"(?<=\d )({'|'.join(_SPOKEN_UNITS)})\b", lambda match: _SPOKEN_UNITS[match[0]], text)
