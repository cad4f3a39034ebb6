"""The result of one check, and helpers for its wording."""

from typing import Literal, NamedTuple

from riverwatch_dagster.config.model import api_key

_MOST_NAMED = 10


class Finding(NamedTuple):
    verdict: Literal["ok", "note", "FAIL"]
    subject: str
    sentence: str


def skipped(subject: str, needs: str) -> Finding:
    return Finding("note", subject, f"Not checked, because the {needs} is unavailable.")


def listed(sentences: list[str]) -> str:
    """One sentence on each line, up to a limit."""
    lines = sentences[:_MOST_NAMED]
    if len(sentences) > _MOST_NAMED:
        lines.append(f"And {len(sentences) - _MOST_NAMED:,} more.")
    return "\n".join(lines)


def as_sentence(error: Exception) -> str:
    """An error as a sentence. The USGS key is removed, because a service may have echoed it."""
    text = str(error).rstrip(".")
    if key := api_key():
        text = text.replace(key, "[key]")
    return f"{text[:1].upper()}{text[1:]}."
