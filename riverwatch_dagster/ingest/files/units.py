"""Units, wherever a file writes them. Values are never converted, so one in another unit is refused."""

import re

from riverwatch_dagster import phrases
from riverwatch_dagster.ingest.files.model import shown, slug
from riverwatch_dagster.parameters import DISCHARGE, LEVELS

FEET = "ft"
CFS = "cfs"
CELSIUS = "°C"
_TEMPERATURE = "00010"
_KEPT_IN = {
    **dict.fromkeys((*LEVELS, "72019"), FEET),
    **dict.fromkeys((DISCHARGE, "00061", "72137"), CFS),
    _TEMPERATURE: CELSIUS,
}

_FOOT = r"(?:ft|feet|foot)"
_METRE = r"(?:m|met(?:er|re)s?)"
_A_SECOND = r"_?(?:per_)?(?:s|sec|second)(?:_1)?"
_A_WHILE = r"_?(?:per_)?(?:s|sec|second|min|minute|h|hr|hour|d|day)(?:_1)?"
_CUBIC_FEET = rf"(?:(?:cubic|cu)_?{_FOOT}|ft_?3|f3|cf)"
# As slugs. The first that fits is taken, so `cubic feet per second` is never feet.
_SPELLINGS = {
    "thousands of cfs": r"k_?cfs|(?:1_?000s?|thousands?)_(?:of_)?cfs",
    CFS: rf"{_CUBIC_FEET}{_A_SECOND}|cusecs?|second_feet",
    "cubic metres": rf"(?:(?:cubic|cu)_?{_METRE}|m_?3)(?:{_A_WHILE})?|cms|cumecs?",
    "litres": rf"(?:m?l|(?:mega)?lit(?:er|re)s?)_{_A_WHILE}|lp[sm]|ls(?:ec)?|mld|lit(?:er|re)s?",
    "gallons": rf"(?:million_)?(?:m?gal|gallons?)(?:{_A_WHILE})?|mgd|gp[smhd]",
    "acre-feet": rf"ac(?:re)?_?{_FOOT}(?:{_A_WHILE})?|afd?",
    "another unit of flow": rf"{_CUBIC_FEET}{_A_WHILE}|cfm",
    "a speed": rf"(?:{_FOOT}|{_METRE})_{_A_SECOND}|fps",
    "a pressure": r"psi[ag]?|[hk]_?pa|pascals?|[md]bar|(?:milli|deci)bars?|(?:mm|in)_?hg",
    "an electrical signal": r"(?:milli)?volts?|mv|vdc|milliamps?",
    "centimetres": r"cm(?:_?h2o)?|centimet(?:er|re)s?",
    "decimetres": r"dm",
    "millimetres": r"mm(?:_?h2o)?|millimet(?:er|re)s?",
    "inches": r"inch(?:es)?|in_?h2o",
    "metres": rf"{_METRE}(?:_?h2o)?|m(?:asl|amsl|aod|ahd)|metric",
    FEET: rf"{_FOOT}(?:_?h2o)?",
    "Fahrenheit": r"deg(?:rees?)?_?f|(?:degrees_)?fahrenheit",
    CELSIUS: r"deg(?:rees?)?_?c|(?:degrees_)?(?:celsius|centigrade)",
}
_NAMES = list(_SPELLINGS)
_UNIT = re.compile(rf"(?:^|_)(?:in_)?(?:{'|'.join(f'({spelling})' for spelling in _SPELLINGS.values())})(?=_|$)")
_RUN_TOGETHER = re.compile(r"^(q|flow|discharge|stage|level|depth)(?=(?:cms|m3s|[cm]?m)$)")
# These are ordinary words too, so they count only at the end, and only for what they could measure.
_LAST_WORDS = {
    FEET: {"in": "inches", "pa": "a pressure", "bar": "a pressure"}
    | dict.fromkeys(("v", "ma"), "an electrical signal"),
    CELSIUS: {"f": "Fahrenheit", "k": "kelvins", "c": CELSIUS},
}
_ALIKE = {
    FEET: {FEET, "metres", "decimetres", "centimetres", "millimetres", "inches", "a pressure"},
    CFS: {CFS, "thousands of cfs", "cubic metres", "litres", "gallons", "acre-feet", "another unit of flow"},
    CELSIUS: {CELSIUS, "Fahrenheit", "kelvins"},
}


def kept_in(parameter: str) -> str | None:
    return _KEPT_IN.get(parameter)


def named_in(text: str, parameter: str) -> list[str]:
    """The units that some words give for a parameter."""
    ours = kept_in(parameter)
    words = _RUN_TOGETHER.sub(r"\1_", slug(text))
    found = [_NAMES[match.lastindex - 1] for match in _UNIT.finditer(words) if match.lastindex]
    if ours == CELSIUS:  # `at 1 m` is where the thermometer hangs.
        found = [unit for unit in found if unit in _ALIKE[CELSIUS]]
    last = _LAST_WORDS.get(ours or "", {}).get(words.rpartition("_")[2])
    return found or ([last] if last else [])


def without(words: str) -> str:
    """A slug, less the units in it."""
    return _UNIT.sub("", words).strip("_")


def is_unit(text: str, parameter: str) -> bool:
    """Whether the words are a unit and nothing else."""
    words = slug(text)
    return bool(_UNIT.fullmatch(words)) or words in _LAST_WORDS.get(kept_in(parameter) or "", {})


def is_ours(text: str, parameter: str) -> bool:
    return set(named_in(text, parameter)) == {kept_in(parameter)}


def mismatch(text: str, parameter: str) -> str | None:
    """What is wrong, if the words give another unit than the parameter is kept in."""
    ours = kept_in(parameter)
    other = next((unit for unit in named_in(text, parameter) if unit != ours), None)
    if not (ours and other):
        return None
    return f"{phrases.parameter(parameter)} is kept in {ours}, and {shown(text)} is {other}; convert it"


def require(text: str, parameter: str) -> None:
    if problem := mismatch(text, parameter):
        raise ValueError(problem)


def require_known(unit: str, parameter: str) -> None:
    """For a cell that can hold nothing but a unit."""
    require(unit, parameter)
    if (ours := kept_in(parameter)) and not is_ours(unit, parameter):
        raise ValueError(f"{phrases.parameter(parameter)} is kept in {ours}, not {shown(unit)}; convert it")


def could_measure(text: str, parameter: str) -> bool:
    """Whether this is a unit of the parameter's kind of quantity, ours or not."""
    return any(unit in _ALIKE.get(kept_in(parameter) or "", ()) for unit in named_in(text, parameter))
