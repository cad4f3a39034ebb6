"""Titles and short headlines. A title must make sense alone on a lock screen."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from riverwatch_dagster import phrases
from riverwatch_dagster.notify.wording.view import View

# A lock screen shows about this many characters. A title drops the gauge's number to fit, and then part of its name.
SHORT_TITLE = 64
LONGEST_TITLE = 72
_SHORTEST_NAME = 20
_LONGEST_NAME_IN_SMS = 50


def shortest_needed(view: View, write: Callable[[View], str]) -> str:
    """Call `write` with shorter and shorter names for the gauge, and return the first title that fits."""
    title = write(view)
    if len(title) <= SHORT_TITLE:
        return title
    for shorter in _shorter_views(view):
        title = write(shorter)
        if len(title) <= LONGEST_TITLE:
            break
    return title


def for_sms(view: View) -> View:
    return replace(view, gauge=_cut(_place(view), _LONGEST_NAME_IN_SMS))


def more(count: int, *, is_brief: bool = False) -> str:
    """The end of a title that counts the message's other gauges."""
    if not count:
        return ""
    return f" (+{count})" if is_brief else f" (+{count} more)"


def _shorter_views(view: View) -> Iterator[View]:
    name = _place(view)
    yield replace(view, gauge=name)
    yield replace(view, gauge=name, is_brief=True)
    name = name.replace(" River ", " R ")
    for length in range(len(name), min(_SHORTEST_NAME, len(name)) - 1, -1):
        yield replace(view, gauge=_cut(name, length), is_brief=True)


def _place(view: View) -> str:
    """The gauge's name without its state and number."""
    if not view.series.site_name:
        return view.gauge
    return phrases.without_state(phrases.place_name(view.series.site_name))


def _cut(name: str, length: int) -> str:
    return name if len(name) <= length else name[:length].rstrip() + "…"
