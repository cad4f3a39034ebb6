"""Work that is done in several parts, so that one which fails does not stop the others."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.config.values import without_urls
from riverwatch_dagster.errors import RiverwatchError


class Parts:
    def __init__(self) -> None:
        self.attempted: set[str] = set()
        # A sentence for each part that failed, by the part's name.
        self.failures: dict[str, str] = {}

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        """Catch and record any error. The name must fit the sentence "The NAME failed"."""
        self.attempted.add(name)
        try:
            yield
        except RiverwatchError as error:
            self.failures[name] = str(error)
        except Exception as error:
            self.failures[name] = f"The {name} failed: {_cause(error)}"


def _cause(error: Exception) -> str:
    """Describe an error in one line. Another library's text may quote a URL, which may be a secret."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    first_line = str(cause).strip().partition("\n")[0]
    return " ".join([f"{type(cause).__name__}:", *map(without_urls, first_line.split())])
