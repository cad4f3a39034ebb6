"""How the simulated USGS reads the filters of a request: from its URL, its CQL2 text, or its CQL2 body."""

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from riverwatch_dagster.demo.server import Request

_LIKE = re.compile(r"CASEI\((\w+)\) LIKE CASEI\('([^']*)'\)", re.IGNORECASE)
_IN = re.compile(r"(\w+) IN \(('[^']*'(?:,\s*'[^']*')*)\)", re.IGNORECASE)


@dataclass(frozen=True)
class Filters:
    arguments: dict[str, str]
    # The values that each filtered field may have.
    choices: dict[str, list[str]]
    # The pattern that a field must match, for each LIKE test.
    patterns: list[tuple[str, re.Pattern[str]]]

    def allows(self, field: str, value: str | None) -> bool:
        return field not in self.choices or value in self.choices[field]


def read(request: Request, list_fields: Collection[str]) -> Filters:
    """Raises ValueError for a filter that the real service would refuse, or that this one does not know."""
    arguments = request.query
    choices = {name: value.split(",") if name in list_fields else [value] for name, value in arguments.items()}
    text = arguments.get("filter", "")
    if text:  # The real service ignores the body of a request that has a text filter.
        choices |= _text_choices(text)
    elif request.body:
        choices |= _json_choices(json.loads(request.body))
    return Filters(arguments, choices, [(name, _pattern(like)) for name, like in _LIKE.findall(text)])


def _text_choices(text: str) -> dict[str, list[str]]:
    """The text may hold LIKE and IN tests, joined by AND. As in the real service, a quote cannot be escaped."""
    leftover = _IN.sub("", _LIKE.sub("", text))
    if re.sub(r"AND|[()\s]", "", leftover.upper()):
        raise ValueError("Bad CQL text")
    return {name: re.findall(r"'([^']*)'", values) for name, values in _IN.findall(text)}


def _json_choices(cql: Any) -> dict[str, list[str]]:
    match cql:
        case {"op": "and", "args": [*tests]}:
            return {name: values for test in tests for name, values in _json_choices(test).items()}
        case {"op": "in", "args": [{"property": name}, [*values]]}:
            return {name: values}
        case {"op": "=", "args": [{"property": name}, value]}:
            return {name: [value]}
    raise ValueError("Bad CQL JSON")


def _pattern(like: str) -> re.Pattern[str]:
    wildcards = {"%": ".*", "_": "."}
    return re.compile("".join(wildcards.get(character) or re.escape(character) for character in like), re.IGNORECASE)
