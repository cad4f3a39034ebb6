"""Matching what a person types against USGS's names, which abbreviate: `SKAGIT R NR CONCRETE`."""

import re
import unicodedata

# The words of a group are taken for one another.
_GROUPS = (
    "river r rv riv rvr", "creek c ck cr crk", "near nr", "at @", "above ab abv", "below bl blw", "fork f fk",
    "north n no", "south s so", "east e", "west w", "middle m mid", "little l ltl", "lake lk", "reservoir res",
    "branch bridge br", "brook bk brk", "tributary trib tr", "saint street st", "mount mt", "mountain mtn", "fort ft",
    "highway hwy", "road rd", "avenue ave", "spring springs spg spgs", "canyon cyn", "bayou byu", "and &",
)  # fmt: skip
_STANDARD: dict[str, tuple[str, ...]] = {word: (group.split()[0],) for group in _GROUPS for word in group.split()}
_STANDARD |= {f"{side[0]}f": (side, "fork") for side in ("north", "south", "east", "west", "middle")}
_CONNECTING = {"at", "near", "the", "in", "of", "on"}


def matches(typed: str, name: str) -> bool:
    """Whether the name holds each word, in full or abbreviated. No character is a wildcard."""
    return _standard(typed) <= _standard(name)


def resembles(typed: str, name: str) -> bool:
    """For when nothing matches: a word may be the start of the name's, and `at` or `near` may be wrong."""
    wanted, words = _standard(typed) - _CONNECTING, _standard(name)
    return bool(wanted) and all(any(word.startswith(start) for word in words) for start in wanted)


def sure_fragments(typed: str) -> list[str]:
    """Runs of letters and digits that every name which matches or resembles must hold, however it abbreviates."""
    words = [word for word in _words(typed) if word not in _STANDARD and word not in _CONNECTING]
    runs = (max(re.findall(r"[a-z0-9]+", word), key=len, default="") for word in words)
    return list(dict.fromkeys(filter(None, runs)))


def _standard(text: str) -> set[str]:
    words = (re.sub(r"(?<=\w)'(?=\w)", "", word) for word in _words(text))
    return {part for word in words for part in _STANDARD.get(word, (word,))}


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\s,.()/-]+", plain) or plain.split()
