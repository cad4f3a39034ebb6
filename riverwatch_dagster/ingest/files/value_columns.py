"""Which columns of a header hold the values to take."""

import re
from collections.abc import Sequence

from riverwatch_dagster import phrases
from riverwatch_dagster.ingest.files import columns, summaries, units
from riverwatch_dagster.ingest.files.columns import Claim, Column
from riverwatch_dagster.ingest.files.model import NoReadings, Options, shown, slug
from riverwatch_dagster.parameters import UNITS

_NOT_THE_RIVER = re.compile(r"(?:^|_)(?:w?temp|batt|press?(?:ure)?(?:_|$)|baro|rain|precip|veloc|conduct|turb)")
_HOLDS_WORDS = re.compile(r"(?:^|_)(?:note|comment|remark|description|message|event)s?$")
_LONGEST_LIST = 400


def choose(names: Sequence[str], header: Sequence[Column], options: Options) -> dict[int, Column]:
    """By their place in the header. Raises NoReadings if there are none, and ValueError if they cannot be stored."""
    unknown = [index for index, column in enumerate(header) if column.role == "unknown"]
    found = _columns_of_values(names, header, unknown, options)
    has_parameter = any(_may_hold(column, options.parameter) for column in found.values())
    if not found or (unknown and not has_parameter):
        raise NoReadings(_why_none(names, [header[index] for index in unknown], options.parameter))

    wanted = {index: column for index, column in found.items() if _is_wanted(column, options)}
    # Those that were not asked for stay, so that their rows are counted as skipped.
    unwanted = {index: column for index, column in found.items() if index not in wanted}
    return dict(sorted((unwanted | _best(wanted, options)).items()))


def _columns_of_values(
    names: Sequence[str], header: Sequence[Column], unknown: list[int], options: Options
) -> dict[int, Column]:
    if options.column:
        return _by_name(options.column, names, header, options.parameter)
    found = {index: column for index, column in enumerate(header) if column.role == "value"}
    if not found and options.parameter:
        return _by_elimination(unknown, names, header, options.parameter)
    return found


def _may_hold(column: Column, parameter: str | None) -> bool:
    """A column that names no parameter may hold any."""
    return parameter is None or column.parameter in ("", parameter)


def listed(names: Sequence[str]) -> str:
    return shown(", ".join(names), _LONGEST_LIST)


def _why_none(names: Sequence[str], unknown: list[Column], parameter: str | None) -> str:
    for column in unknown:
        if (
            parameter
            and units.could_measure(column.unit, parameter)
            and (problem := units.mismatch(column.unit, parameter))
        ):
            return f"{problem}, or name another column with --column"
    what = phrases.parameter(parameter) if parameter else "values"
    return f"there is no column of {what} among {listed(names)}; name it with --column"


def _is_wanted(column: Column, options: Options) -> bool:
    is_other_site = column.site and options.site and column.site.lstrip("0") != options.site.lstrip("0")
    return not is_other_site and _may_hold(column, options.parameter)


def _by_name(name: str, names: Sequence[str], header: Sequence[Column], parameter: str | None) -> dict[int, Column]:
    """The one column that `--column` names."""
    fitting = _places_of(name, names)
    fitting = [index for index in fitting if header[index].role == "value"] or fitting
    if not fitting:
        raise NoReadings(f"there is no column {shown(name)} among {listed(names)}")
    if len(fitting) > 1:
        raise ValueError(f"--column {shown(name)} fits several: {listed([names[index] for index in fitting])}")

    [index] = fitting
    column = header[index]._replace(role="value")
    if parameter is None or _may_hold(column, parameter):
        return {index: column}
    # A column called "level" may be taken for an elevation, but never for a flow.
    unit = units.kept_in(parameter)
    if not unit or unit != units.kept_in(column.parameter):
        holds = phrases.parameter(column.parameter)
        raise ValueError(f"the column {shown(name)} holds {holds}, not {phrases.parameter(parameter)}")
    return {index: column._replace(parameter=parameter)}


def _places_of(name: str, names: Sequence[str]) -> list[int]:
    """Match the name as it is written, or else whatever its case and punctuation, or else by its first words."""
    exact = [index for index, other in enumerate(names) if other == name]
    same_letters = [index for index, other in enumerate(names) if _letters(other) == _letters(name)]
    same_start = [index for index, other in enumerate(names) if slug(other).startswith(f"{slug(name)}_")]
    return exact or same_letters or same_start


def _letters(name: str) -> str:
    return slug(columns.bare(name)).replace("_", "")


def _by_elimination(
    unknown: list[int], names: Sequence[str], header: Sequence[Column], parameter: str
) -> dict[int, Column]:
    """The only column that is not known, or of several the only one in the parameter's unit."""
    # A logger may list its notes above its readings, in a table that has times too.
    unknown = [index for index in unknown if not _HOLDS_WORDS.search(slug(names[index]))]
    if len(unknown) > 1:
        unknown = [index for index in unknown if units.is_ours(header[index].unit, parameter)]
    if len(unknown) != 1 or not re.search(r"[^\W\d]", names[unknown[0]]):
        return {}
    column = header[unknown[0]]
    units.require(column.unit, parameter)
    if parameter in UNITS and _NOT_THE_RIVER.search(slug(column.unit)):
        return {}
    return {unknown[0]: column._replace(role="value")}


def _best(wanted: dict[int, Column], options: Options) -> dict[int, Column]:
    """A column in another unit, or of daily statistics, is left if its series has a better one."""
    wanted = _without_fallbacks(wanted)
    problems = {index: problem for index, column in wanted.items() if (problem := _problem(column, options))}
    sound = {index: column for index, column in wanted.items() if index not in problems}
    surest: dict[tuple[str, str], Claim] = {}
    for column in sound.values():
        series = column.site, column.parameter
        surest[series] = min(column.claim, surest.get(series, column.claim))
    for index, problem in problems.items():
        if (wanted[index].site, wanted[index].parameter) not in surest:
            if others := [parameter for _, parameter in surest if parameter not in ("", wanted[index].parameter)]:
                raise ValueError(f"{problem}, or take only the rest with --parameter {phrases.parameter(others[0])}")
            raise problem
    return {index: column for index, column in sound.items() if column.claim == surest[column.site, column.parameter]}


def _without_fallbacks(found: dict[int, Column]) -> dict[int, Column]:
    """`Stage_Max`, or a bare `Value (ft)`, is read only if there is nothing better of any parameter."""
    better = {
        index: column
        for index, column in found.items()
        if column.claim == Claim.PLAIN or (column.claim == Claim.LOOSE and column.parameter)
    }
    return better or found


def _problem(column: Column, options: Options) -> ValueError | None:
    try:
        summaries.require_instantaneous(column.statistic)
        units.require(column.unit, column.parameter or options.parameter or "")
    except ValueError as error:
        return error
    return None
