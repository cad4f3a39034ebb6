"""What a check has to say."""

import os
from typing import Literal, NamedTuple

_MOST_NAMED = 10


class Finding(NamedTuple):
    verdict: Literal["ok", "note", "FAIL"]
    subject: str
    sentence: str


def unchecked(subject: str, needs: str) -> Finding:
    return Finding("note", subject, f"Not checked, for want of the {needs}.")


def listed(sentences: list[str]) -> str:
    more = len(sentences) - _MOST_NAMED
    return "\n".join([*sentences[:_MOST_NAMED], f"And {more:,} more."] if more > 0 else sentences)


def as_sentence(error: Exception) -> str:
    """A service's own words may hold the key, even if it was another service that we gave it to."""
    text = str(error).rstrip(".")
    if key := os.environ.get("API_USGS_PAT", "").strip():
        text = text.replace(key, "[key]")
    return f"{text[:1].upper()}{text[1:]}."
