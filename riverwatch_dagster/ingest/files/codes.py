"""Qualifiers and approval, in the words of the new API, so that an import and a fetch of one row agree."""

import re
from functools import lru_cache

from riverwatch_dagster.ingest.files.model import shown
from riverwatch_dagster.ingest.store import printable

_APPROVALS = {"p": "Provisional", "a": "Approved", "provisional": "Provisional", "approved": "Approved"}
# What USGS's own databases call a reading before it is approved. Among qualifiers, `R` means something else.
_IN_APPROVAL_COLUMN = _APPROVALS | dict.fromkeys(("w", "r", "working", "in review"), "Provisional")
# These may also stand in a value's place.
_REASONS = {
    "ice": "ICE",
    "eqp": "EQUIP",
    "ssn": "SEASONAL",
    "mnt": "MAINT",
    "dis": "DISCONTINUED",
    "fld": "FLOOD",
    "bkw": "BACKWATER",
    "rat": "RATINGDEV",
    "dry": "DRY",
    "zfl": "ZEROFLOW",
    "pr": "PARTIALRECORD",
    "pmp": "PUMP",
    "tst": "TEST",
    "***": "UNAVAIL",
}
_REASONS |= {word.lower(): word for word in _REASONS.values()}
_QUALIFIERS = _REASONS | {"e": "ESTIMATED", "estimated": "ESTIMATED", "<": "LESSTHAN", ">": "GREATERTHAN"}
_QUALIFIERS |= {"r": "REVISED", "revised": "REVISED"}
NOTHING = frozenset(
    {"", "-", "---", "--", "\u2014", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "missing", "\\n"}
)
NOTHING |= {"inf", "+inf", "-inf", "-nan"}
_LONGEST = 500
# USGS's web pages write a value's codes straight after it: `4.10P`, `310A e`, `IceP`.
_VALUE_AND_CODES = re.compile(r"(.{1,64}?)\s*((?:[PA]|(?<=\d)e)(?:[\s:,]*[PAeR<>]){0,3})")

Labels = tuple[tuple[str, ...] | None, str | None]


def reason(value: str) -> str | None:
    """The qualifier that a value cell such as `Ice` stands for."""
    return _REASONS.get(value.lower())


def split(cell: str) -> tuple[str, str]:
    """A value's cell as the value, and any codes that follow it."""
    match = _VALUE_AND_CODES.fullmatch(cell)
    if match and (match[1][-1].isdecimal() or reason(match[1])):
        return match[1], " ".join(re.findall(r"[^\s:,]", match[2]))
    return cell, ""


@lru_cache(maxsize=1024)
def labels(codes: str | None, approval: str | None, reason: str | None = None, after_value: str = "") -> Labels:
    """Qualifiers and approval. Each is None where the file does not say."""
    qualifiers = {reason} if reason else set()
    status = next((_IN_APPROVAL_COLUMN.get(word.lower().rstrip("."), word) for word in _words(approval or "")), None)
    for word in [*_words(codes or ""), *after_value.split()]:
        if word.lower() in _APPROVALS:
            status = status or _APPROVALS[word.lower()]
        else:
            qualifiers.add(_QUALIFIERS.get(word.lower(), word))
    is_unsaid = codes is None and not reason and not after_value
    return None if is_unsaid else tuple(sorted(qualifiers)), status


def _words(cell: str) -> list[str]:
    """From `P:e`, `P e`, `ICE,EQUIP` or `['ICE']`."""
    if len(cell) > _LONGEST:
        raise ValueError(f"{shown(cell)} is too long for a qualifier or an approval")
    text = re.sub(r"^'(?=[-=+@\s])", "", cell)  # Our export's guard against formulas.
    if text[:1] + text[-1:] in ("[]", "{}"):
        text = re.sub("['\"]", "", text[1:-1])
    words: list[str] = []
    for part in text.split(","):
        pieces = re.split(r"[:;\s]+", part.strip())
        are_codes = any(piece.lower() in _APPROVALS or piece.lower() in _QUALIFIERS for piece in pieces[:1])
        words += pieces if are_codes else [part]
    return [word for word in map(printable, words) if word.lower() not in NOTHING]
