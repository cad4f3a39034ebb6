"""The thresholds of the configuration: numbers that may be written with their unit, as in `12 ft`."""

import re
from decimal import Decimal, InvalidOperation

from riverwatch_dagster.parameters import UNITS

_NUMBER_AND_UNIT = re.compile(r"([-+]?[0-9.,]*[0-9]\.?)\s*([^0-9\s].*)?")
# Other ways to write a unit, in lower case and without spaces.
_SPELLINGS = {
    "ft": ("feet", "foot", "ft.", "'"),
    "cfs": ("ft3/s", "ft^3/s", "ft³/s", "cubicfeetpersecond"),
    "°C": ("c", "degc"),
    "°F": ("f", "degf"),
    "in": ("inch", "inches"),
}


def threshold(raw: object, parameter_code: str | None) -> Decimal:
    """Read a number, which may be followed by the unit of its parameter. Nothing is converted from other units."""
    text = str(raw).strip().replace("\N{MINUS SIGN}", "-")
    if (number := _finite(text)) is not None:
        return number
    if match := _NUMBER_AND_UNIT.fullmatch(text):
        digits, unit = match.groups()
        if "," in digits:
            raise ValueError(f"must be a number with no comma; write {without_commas(digits)}")
        if unit and (number := _finite(digits)) is not None:
            _require_unit(unit, parameter_code)
            return number
    raise ValueError("must be a number, with a point for decimals, such as 28.5")


def without_commas(number: str) -> str:
    """`9,000` as `9000`, and `28,5` as `28.5`."""
    return re.sub(r",(?=[0-9]{3}(?![0-9]))", "", number).replace(",", ".")


def _finite(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _require_unit(written: str, parameter_code: str | None) -> None:
    unit = UNITS.get(parameter_code or "")
    if not unit:
        raise ValueError("must be a number with no unit, in the unit that USGS uses for this parameter")
    spellings = (unit.casefold().replace(" ", ""), *_SPELLINGS.get(unit, ()))
    if written.casefold().replace(" ", "") not in spellings:
        raise ValueError(f"must be a number in {unit}, not in {written[:20]!r}; convert it, or check the parameter")
