"""What a service can carry: how much text, in which alphabet, and what must be escaped."""

from collections.abc import Callable
from dataclasses import dataclass

# The most that Apprise puts between a title and a body when it joins them.
_JOINT = 12


def size(text: str) -> int:
    """The room that text takes. Some services count bytes, and some send two characters for the end of a line."""
    return len(text.encode()) + text.count("\n")


def _unchanged(text: str) -> str:
    return text


@dataclass(frozen=True)
class Channel:
    # The room for the title and the body together.
    limit: int
    # Make a body or a title safe to send.
    clean: Callable[[str], str] = _unchanged
    clean_title: Callable[[str], str] = _unchanged
    # The room that cleaned text takes.
    measure: Callable[[str], int] = size
    longest_title: int = 250
    # An SMS or a call. An alert then has short headlines, and no title or signature.
    is_terse: bool = False
    has_links: bool = True
    # It is read on a phone, where no command can be run.
    is_phone: bool = False

    def size(self, text: str) -> int:
        return self.measure(self.clean(text))

    def room_beside(self, title: str) -> int:
        """The room that is left for a body."""
        if not title:
            return self.limit
        return self.limit - self.size(title[: self.longest_title]) - _JOINT
