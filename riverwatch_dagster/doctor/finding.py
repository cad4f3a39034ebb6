"""What a check has to say."""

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
    text = str(error).rstrip(".")
    return f"{text[:1].upper()}{text[1:]}."
