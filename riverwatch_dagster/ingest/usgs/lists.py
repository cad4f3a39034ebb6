"""The two ways to ask USGS for several sites or parameters at once.

A comma-separated list in the URL is the cheaper way, but USGS splits such a list only for some fields. For any other
field it answers with an empty 200, which looks like "no data". A CQL2 filter works for every field.
"""

from dataclasses import dataclass, field
from typing import Any

SITE_FIELD = "monitoring_location_id"
PARAMETER_FIELD = "parameter_code"


@dataclass(frozen=True)
class Query:
    """The arguments of a request's URL, and the CQL2 body that makes it a POST."""

    arguments: dict[str, str]
    cql: dict[str, Any] | None = None


@dataclass(frozen=True)
class Selection:
    """What to ask a collection for: plain arguments, and fields that may each take one of several values."""

    arguments: dict[str, str]
    choices: dict[str, list[str]] = field(default_factory=dict)

    @property
    def lists(self) -> dict[str, list[str]]:
        """The fields that have more than one value."""
        return {name: values for name, values in self.choices.items() if len(values) > 1}

    def with_commas(self) -> Query:
        return Query(self.arguments | {name: ",".join(values) for name, values in self.choices.items() if values})

    def with_cql2(self) -> Query:
        arguments = self.arguments | {name: values[0] for name, values in self.choices.items() if len(values) == 1}
        if not self.lists:
            return Query(arguments)
        if "filter" in arguments:
            # A text filter makes USGS ignore the body, so the lists join the text. They hold only validated codes.
            tests = [f"{name} IN ({', '.join(map(repr, values))})" for name, values in self.lists.items()]
            return Query(arguments | {"filter": " AND ".join([*tests, f"({arguments['filter']})"])})
        in_tests = [{"op": "in", "args": [{"property": name}, values]} for name, values in self.lists.items()]
        return Query(arguments, {"op": "and", "args": in_tests})

    def one_site(self) -> Query:
        """A query with no list in it, for the first site and the last parameter."""
        first_site = {SITE_FIELD: self.choices[SITE_FIELD][:1]}
        last_parameter = {PARAMETER_FIELD: self.choices.get(PARAMETER_FIELD, [])[-1:]}
        return Selection(self.arguments | {"limit": "1"}, first_site | last_parameter).with_commas()
