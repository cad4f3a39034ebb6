"""The shapes that Riverwatch expects of each service's replies, and how a real reply differs from them.

The clients tolerate missing fields, so a field that a service has renamed could pass for missing data. These checks
are strict.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

T = TypeVar("T")

_NAMES = {str: "text", int: "a number", float: "a number", bool: "true or false", list: "a list", dict: "an object"}
_MOST_FIELDS_SHOWN = 25


@dataclass(frozen=True)
class Maybe:
    """A field that may be null. With `may_be_absent`, it may also be left out."""

    shape: Any
    may_be_absent: bool = False


# A shape is a type or a tuple of types, a dict of the shapes of fields, or a list of the one shape of its items.
Shape = Mapping[str, Any]
_NUMBER = (int, float)


def _collection(row: Shape) -> Shape:
    return {"features": [{"properties": row}], "links": Maybe([{"href": str}], may_be_absent=True)}


USGS: dict[str, Shape] = {
    "continuous": _collection(
        {
            "monitoring_location_id": str,
            "parameter_code": str,
            "time_series_id": str,
            "time": str,
            "value": Maybe((str, *_NUMBER)),
            "qualifier": Maybe([str]),
            "approval_status": Maybe(str),
        }
    ),
    "time-series-metadata": _collection(
        {
            "monitoring_location_id": str,
            "parameter_code": str,
            "computation_identifier": Maybe(str),
            "primary": Maybe(str),
            "end": Maybe(str),
        }
    ),
    "monitoring-locations": _collection({"monitoring_location_name": Maybe(str)}),
    "combined-metadata": _collection(
        {
            "monitoring_location_id": str,
            "monitoring_location_name": Maybe(str),
            "parameter_code": str,
            "statistic_id": Maybe(str),
            "state_name": Maybe(str),
            "hydrologic_unit_code": Maybe(str),
            "end": Maybe(str),
        }
    ),
}

_CATEGORY = {"stage": Maybe(_NUMBER), "flow": Maybe(_NUMBER, may_be_absent=True)}
_OBSERVED = {"primary": Maybe(_NUMBER), "primaryUnit": Maybe(str), "validTime": Maybe(str)}
NWS_GAUGE: Shape = {
    "usgsId": Maybe(str),
    "flood": Maybe({"stageUnits": str, "categories": Maybe(dict.fromkeys(FLOOD_CATEGORIES, _CATEGORY))}),
    "pedts": Maybe({"observed": str}, may_be_absent=True),
    "status": Maybe({"observed": Maybe(_OBSERVED)}, may_be_absent=True),
}


def checking(parse: Callable[[bytes], T], shape: Shape, what: str) -> Callable[[bytes], T]:
    """Wrap `parse`, so that it raises a SourceError that lists any differences from the shape."""

    def check_and_parse(body: bytes) -> T:
        try:
            reply = json.loads(body)
        except (ValueError, RecursionError):
            return parse(body)
        if found := differences(reply, shape):
            raise SourceError(f"{what} is not in the shape that Riverwatch expects: {'; '.join(found)}")
        return parse(body)

    return check_and_parse


def differences(reply: Any, shape: Shape) -> list[str]:
    """One sentence for each place in the shape that differs, however many rows differ there."""
    by_place: dict[str, str] = {}
    for place, difference in _compare(reply, shape, ""):
        by_place.setdefault(place, difference)
    return list(by_place.values())


def _compare(value: Any, shape: Any, path: str) -> Iterator[tuple[str, str]]:
    """Yield the path and a description of each difference."""
    if isinstance(shape, Maybe):
        if value is None:
            return
        shape = shape.shape
    types = _types(shape)
    if type(value) not in types:
        wanted = " or ".join(dict.fromkeys(_NAMES[one] for one in types))
        yield path, f"{_where(path)} is {_described(value)}, not {wanted}"
    elif isinstance(shape, list):
        for item in value:
            yield from _compare(item, shape[0], f"{path}[]")
    elif isinstance(shape, dict):
        yield from _compare_fields(value, shape, path)


def _compare_fields(value: dict[str, Any], shape: Shape, path: str) -> Iterator[tuple[str, str]]:
    required = [name for name, field in shape.items() if not (isinstance(field, Maybe) and field.may_be_absent)]
    missing = [f"`{name}`" for name in required if name not in value]
    if missing:
        present = ", ".join(printable(name)[:40] for name in list(value)[:_MOST_FIELDS_SHOWN]) or "nothing"
        yield path, f"{_where(path)} has no {' or '.join(missing)} (it has {present})"
    for name, field in shape.items():
        if name in value:
            yield from _compare(value[name], field, f"{path}.{name}" if path else name)


def _types(shape: Any) -> tuple[type, ...]:
    if isinstance(shape, dict | list):
        return (type(shape),)
    return shape if isinstance(shape, tuple) else (shape,)


def _where(path: str) -> str:
    return f"`{path}`" if path else "the reply"


def _described(value: Any) -> str:
    if value is None:
        return "null"
    return f"the number {value}" if type(value) in _NUMBER else _NAMES[type(value)]
