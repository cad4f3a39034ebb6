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

Labels = tuple[tuple[str, ...] | None, str | None]


def reason(value: str) -> str | None:
    """The qualifier that a value cell such as `Ice` stands for."""
    return _REASONS.get(value.lower())


@lru_cache(maxsize=1024)
def labels(codes: str | None, approval: str | None, reason: str | None = None) -> Labels:
    """Qualifiers and approval. Each is None where the file does not say."""
    qualifiers = {reason} if reason else set()
    status = next((_IN_APPROVAL_COLUMN.get(word.lower().rstrip("."), word) for word in _words(approval or "")), None)
    for word in _words(codes or ""):
        if word.lower() in _APPROVALS:
            status = status or _APPROVALS[word.lower()]
        else:
            qualifiers.add(_QUALIFIERS.get(word.lower(), word))
    return None if codes is None and not reason else tuple(sorted(qualifiers)), status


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
