"""Work in several parts, of which one that fails stops no other."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.config.values import without_urls
from riverwatch_dagster.errors import RiverwatchError


class Parts:
    def __init__(self) -> None:
        # A sentence for each part that failed, by the part's name.
        self.failures: dict[str, str] = {}

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        try:
            yield
        except RiverwatchError as error:
            self.failures[name] = str(error)
        except Exception as error:
            self.failures[name] = f"The {name} failed: {_cause(error)}"


def _cause(error: Exception) -> str:
    """Another library's text may hold a URL, and ours are secrets."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    words = str(cause).strip().partition("\n")[0].split()
    return " ".join([f"{type(cause).__name__}:", *map(without_urls, words)])
