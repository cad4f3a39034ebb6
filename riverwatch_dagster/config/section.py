"""What every section of the configuration shares."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, model_validator

from riverwatch_dagster.config.values import suggestion, without_urls


class Section(BaseModel):
    """A part of the configuration. It refuses an unknown key, and suggests the one that was probably meant."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, hide_input_in_errors=True)

    # The key that a bare value stands for: `- "12200500"` for `- site: "12200500"`.
    shorthand: ClassVar[str | None] = None

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, raw: Any) -> Any:
        if cls.shorthand and isinstance(raw, str | int):
            return {cls.shorthand: raw}
        if not isinstance(raw, dict):
            return raw
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in raw:
            if key not in known:
                hint = suggestion(str(key), known) or f"; use {', '.join(known)}"
                raise ValueError(f"unknown key {without_urls(str(key))!r}{hint}")
        return raw


def require_distinct(what: str, names: Iterable[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise ValueError(f"{what} {name} is listed {times} times; keep one")
