"""One page of a long list."""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

PAGE_SIZE = 50

T = TypeVar("T")


@dataclass(frozen=True)
class Page(Generic[T]):
    items: list[T]
    number: int
    last: int
    total: int


def page_of(items: list[T], number: int) -> Page[T]:
    """A number out of range gives the nearest page, since a list may shrink under an open one."""
    last = max(1, math.ceil(len(items) / PAGE_SIZE))
    number = min(max(number, 1), last)
    return Page(items[(number - 1) * PAGE_SIZE : number * PAGE_SIZE], number, last, len(items))
