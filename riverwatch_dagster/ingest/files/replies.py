"""Files that hold a service's error in place of readings, so that the refusal can quote it."""

import html
import json
import re
from pathlib import Path

from riverwatch_dagster.ingest.files import text
from riverwatch_dagster.ingest.files.model import shown

_LONGEST_FILE = 100_000
_LONGEST_QUOTE = 400
_KEYS = ("description", "message", "detail", "error", "errors", "title")
_MARKUP = re.compile(
    r"<(?:\?xml|!doctype|!--|html|[\w:]+\s[^<>]*xmlns|([\w:]+)[^<>]*>.*</\1>)", re.IGNORECASE | re.DOTALL
)
_PAGE = re.compile(r"<(?:!doctype\s+html|html|body)[\s>]", re.IGNORECASE)
_MESSAGE_TAGS = ("ExceptionText", "faultstring", "message", "h1", "title")
_TROUBLE = re.compile(r"\b(?:no (?:sites?|data)|error|not found|invalid|unavailable|timed? ?out)\b", re.IGNORECASE)


def is_markup(start: str) -> bool:
    return bool(_MARKUP.match(start))


def about_markup(path: Path) -> str:
    content = _start(path)
    found = (re.search(rf"<(?:\w+:)?{tag}\b[^<>]*>([^<]+)", content, re.IGNORECASE) for tag in _MESSAGE_TAGS)
    # The old service's server puts its reason in a paragraph of its own.
    reason = re.search(r"<b>message</b>\s*(?:<u>)?([^<]+)", content, re.IGNORECASE)
    words = next((html.unescape(match[1]) for match in (reason, *found) if match), "")
    what = "a web page" if _PAGE.search(content) else "XML"
    saying = f" that says {_quoted(words)}" if words.strip() else ""
    return f"this is {what}{saying}; export or download the data as CSV, RDB or JSON"


def about_json(path: Path) -> str | None:
    if '"pedts"' in _start(path):
        return "this is a reply from the NWS, whose observations and forecasts are never stored as readings"
    try:
        reply = json.loads(_start(path))
    except (ValueError, RecursionError):
        return None
    is_error = isinstance(reply, dict) and reply.keys() & {"code", "status", "message", "detail", "error", "errors"}
    while is_error and reply and isinstance(reply, dict | list):
        reply = reply[0] if isinstance(reply, list) else next(filter(None, map(reply.get, _KEYS)), None)
    return _saved(reply) if is_error and isinstance(reply, str) else None


def about_text(path: Path) -> str | None:
    content = _start(path)
    if match := re.search(r"Response-Message:(.+)", content):
        return _saved(match[1])
    lines = [line.strip("#/ \t") for line in content.splitlines() if line.strip()]
    trouble = next(filter(_TROUBLE.search, lines), None)
    return _saved(trouble) if trouble and len(lines) < 20 else None


def _start(path: Path) -> str:
    with text.open_text(path) as file:
        return file.read(_LONGEST_FILE)


def _saved(words: str) -> str:
    return f"it holds no readings, only the reply {_quoted(words)}"


def _quoted(words: str) -> str:
    return shown(re.sub(r"(?i)(api_?key=)[^&\s]+", r"\1...", words.strip()), _LONGEST_QUOTE)
