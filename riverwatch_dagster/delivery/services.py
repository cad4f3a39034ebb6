"""What Riverwatch knows about each service beyond what Apprise's plugin says: its limits and its markup."""

import re
from typing import Any

from riverwatch_dagster.notify import sms
from riverwatch_dagster.notify.channel import Channel, size

# These sets hold the names of Apprise's plugins, without their prefix "Notify".
# These take phone numbers, but do not send SMS.
_MESSENGERS = {"AWSWhatsApp", "CallMeBot", "Evolution", "Gupshup", "SignalAPI", "Threema", "WAHA", "Whapi", "WhatsApp"}
# These deliver to an app on a phone.
_PUSH_SERVICES = {
    "Bark",
    "Gotify",
    "Join",
    "Ntfy",
    "Prowl",
    "PushBullet",
    "PushSafer",
    "Pushover",
    "Pushy",
    "SimplePush",
}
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
# Pushover refuses a third connection from one sender, and mail servers have limits of their own.
_PUSHOVER_CONNECTIONS = 2
_MAIL_CONNECTIONS = 4
# Services that page people, and what goes wrong with each.
PAGER_CAUTIONS = {
    "Opsgenie": "will stop working when Opsgenie's API ends on 2027-04-05; its successor is jira://",
    "Splunk": "keeps all alarms in one incident, so the end of any alarm resolves it while others are still open",
    **dict.fromkeys(
        ("ILert", "IncidentIO", "FireHydrant", "Squadcast", "GoAlert"),
        "opens incidents that Riverwatch cannot resolve, so resolve them there",
    ),
    **dict.fromkeys(
        ("BetterStack", "Spike", "PagerTree", "SIGNL4"),
        "opens incidents that Riverwatch cannot resolve, and pages for the end of an alarm too",
    ),
}
# These show Markdown's escapes inside a bare link, which breaks it. Each takes a link in this form.
_LINK_FORMS = {"GoogleChat": "<{0}>", "Workflows": "[{0}]({0})"}

_URL = r"https?://[\w./:%~?=&#-]+"
_MARKDOWN_OR_URL = re.compile(rf"({_URL})|[\\*_~`|\[\]]|^[#>-]", re.MULTILINE)
# A full stop or a colon at the end belongs to the sentence.
_LINK = re.compile(rf"({_URL}(?<![.:?]))")
_SPOKEN_UNITS = {"ft": "feet", "cfs": "cubic feet per second", "min": "minutes", "h": "hours", "d": "days"}


def plugin_name(service: Any) -> str:
    return type(service).__name__.removeprefix("Notify")


def connection_limit(service: Any) -> tuple[str, int] | None:
    """The name of the group of recipients that share a limit on open connections, and that limit."""
    if plugin_name(service) == "Pushover":
        return "Pushover", _PUSHOVER_CONNECTIONS
    if smtp_host := getattr(service, "smtp_host", None):
        return f"mail {smtp_host.lower()}:{service.port}", _MAIL_CONNECTIONS
    return None


def breaks_links(service: Any) -> bool:
    """Whether Apprise's own conversion to Markdown would break a link, so that `as_markdown` must be used."""
    return plugin_name(service) in _LINK_FORMS and service.resolve_format("text") == "markdown"


def as_markdown(text: str, service: Any) -> str:
    """Escape everything in a text but its links."""
    link_form = _LINK_FORMS[plugin_name(service)]
    # The odd pieces are the links.
    pieces = _LINK.split(text)
    return "".join(link_form.format(piece) if n % 2 else _escaped(piece) for n, piece in enumerate(pieces))


def channel_of(service: Any) -> Channel:
    """Describe the service behind one of Apprise's plugins."""
    plugin = plugin_name(service)
    if plugin == "Twilio" and service.method == "call":
        return Channel(_LONGEST_CALL, _spoken, _spoken, is_terse=True, has_links=False, is_phone=True)
    if _is_sms(service):
        limit = _LOWER_LIMITS.get(plugin, sms.LONGEST)
        return Channel(limit, sms.to_gsm, sms.to_gsm, sms.size, longest_title=limit // 2, is_terse=True, is_phone=True)

    limit = _LOWER_LIMITS.get(plugin, service.body_maxlen)
    longest_title = service.title_maxlen if service.title_maxlen > 0 else limit * 3 // 4
    apprise_escapes = service.resolve_format("text") == "markdown"
    measure = _size_as_markdown if apprise_escapes else size
    if plugin in _ALWAYS_MARKDOWN:
        clean = _without_mentions if apprise_escapes else _without_markdown
        return Channel(limit, clean, _without_markdown, measure, longest_title)
    if plugin in _CHATS:
        return Channel(limit, _without_mentions, _without_mentions, measure, longest_title)
    is_phone = plugin in _PUSH_SERVICES or plugin in _MESSENGERS
    return Channel(limit, measure=measure, longest_title=longest_title, is_phone=is_phone)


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


def _escaped(text: str) -> str:
    from apprise.conversion import convert_between

    return str(convert_between("text", "markdown", text))  # type: ignore[no-untyped-call]


def _size_as_markdown(text: str) -> int:
    return max(size(text), size(_escaped(text)))


def _spoken(text: str) -> str:
    """Remove URLs and spell out units. Angle brackets go too, since Twilio takes text that starts with one as code."""
    text = re.sub(r"(https?://|www\.)\S+|[<>]", "", text)
    return re.sub(rf"(?<=\d )({'|'.join(_SPOKEN_UNITS)})\b", lambda match: _SPOKEN_UNITS[match[0]], text)
