"""Values, with a point or a comma for decimals, and with or without marks between thousands."""

import re
from decimal import Decimal

from riverwatch_dagster.ingest.files import codes
from riverwatch_dagster.ingest.files.model import Survey, shown

MARKS = {"point": ".", "comma": ","}


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping} '\u2019]\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = re.compile(r"-?\d{1,20}(?:\.\d{1,40})?", re.ASCII)
_LONGEST = 64


class Numbers:
    """One file's way of writing numbers, which is settled by the first value that can be read only one way."""

    def __init__(self, mark: str | None, survey: Survey, *, point_is_usual: bool) -> None:
        self._mark = mark
        self._survey = survey
        self._point_is_usual = point_is_usual

    def read(self, text: str) -> Decimal | None:
        if self._mark == "." and _PLAIN.fullmatch(text):
            return Decimal(text)
        text, _ = codes.split(text)
        if text.lower() in codes.NOTHING or codes.reason(text):
            return None
        text = text.removeprefix("'")
        if not (fitting := _fitting(text)):
            raise ValueError(f"{shown(text)} is not a number, nor a USGS code such as Ice")
        if not self._mark and ("." in text or "," in text):
            self._mark = fitting[0] if len(fitting) == 1 else self._settle(text)
        mark = self._mark or "."
        if mark not in fitting:
            name = "point" if mark == "." else "comma"
            raise ValueError(f"{shown(text)} is not a number with a decimal {name}, which the file's other values use")
        return Decimal(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", "."))

    def _settle(self, text: str) -> str:
        """Find the decimal mark from another value of the file, because `text` could have either."""
        has_comma = False
        for cells in self._survey():
            value, _ = codes.split(cells.value)
            if len(fitting := _fitting(value)) == 1:
                return fitting[0]
            has_comma = has_comma or "," in value
        if self._point_is_usual and not has_comma:
            return "."
        raise ValueError(f"in {shown(text)} the mark may be for decimals or thousands; give --decimal point or comma")


def _fitting(text: str) -> list[str]:
    """Return the decimal marks with which the text is a valid number."""
    return [mark for mark, pattern in _PATTERNS.items() if len(text) <= _LONGEST and pattern.fullmatch(text)]
