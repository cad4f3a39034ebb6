"""Matching what a person types against USGS's names, which abbreviate: `SKAGIT R NR CONCRETE`."""

import re
import unicodedata
from functools import lru_cache

# The words of each group mean the same. The first is the standard one.
_GROUPS = (
    "river r rv riv rvr", "creek c ck cr crk", "near nr", "at @", "above ab abv", "below bl blw", "fork f fk",
    "north n no", "south s so", "east e", "west w", "middle m mid", "little l ltl", "lake lk", "reservoir res",
    "branch bridge br", "brook bk brk", "tributary trib tr", "saint street st", "mount mt", "mountain mtn", "fort ft",
    "highway hwy", "road rd", "avenue ave", "spring springs spg spgs", "canyon cyn", "bayou byu", "and &",
)  # fmt: skip
_STANDARD: dict[str, tuple[str, ...]] = {word: (group.split()[0],) for group in _GROUPS for word in group.split()}
_STANDARD |= {f"{side[0]}f": (side, "fork") for side in ("north", "south", "east", "west", "middle")}
_CONNECTING = {"at", "near", "the", "in", "of", "on"}
_APOSTROPHE = re.compile(r"(?<=\w)'(?=\w)")


def matches(typed: str, name: str) -> bool:
    """Whether the name holds each word, in full or abbreviated. No character is a wildcard."""
    return any(wanted <= _every_spelling(name) for wanted in _spellings(typed))


def resembles(typed: str, name: str) -> bool:
    """A looser match: a typed word may be the start of a word of the name, and `at` or `near` may be wrong."""
    words = _every_spelling(name)
    for spelling in _spellings(typed):
        starts = spelling - _CONNECTING
        if starts and all(any(word.startswith(start) for word in words) for start in starts):
            return True
    return False


def sure_fragments(typed: str) -> list[str]:
    """Runs of letters and digits that every name which matches or resembles must hold, however it abbreviates."""
    words = [word for word in _words(typed) if word not in _STANDARD and word not in _CONNECTING]
    runs = (max(re.findall(r"[a-z0-9]+", word), key=len, default="") for word in words)
    return list(dict.fromkeys(filter(None, runs)))


@lru_cache(maxsize=16)  # One search compares the same typed words with every name.
def _spellings(text: str) -> list[set[str]]:
    """The words of a text with each apostrophe dropped, and with each as a space. USGS writes OBRIEN and D ALENE."""
    words = " ".join(_words(text))
    return [_standard(_APOSTROPHE.sub(replacement, words)) for replacement in ("", " ")]


@lru_cache(maxsize=32_768)  # The status page searches the same names again and again.
def _every_spelling(name: str) -> frozenset[str]:
    return frozenset().union(*_spellings(name))


def _standard(words: str) -> set[str]:
    return {part for word in words.split() for part in _STANDARD.get(word, (word,))}


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\s,.()/-]+", plain) or plain.split()
