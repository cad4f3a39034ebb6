"""A report as text, HTML or JSON."""

from pathlib import Path
from typing import Any

import msgspec
from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from riverwatch_dagster.parameters import UNITS
from riverwatch_dagster.phrases import FLOOD_CATEGORIES
from riverwatch_dagster.reports import words
from riverwatch_dagster.reports.gather import GaugeReport, Report, Table
from riverwatch_dagster.reports.timeline import Entry
from riverwatch_dagster.status.words import sentence


def text(report: Report, timeline: list[Entry] | None = None, *, in_columns: bool = True) -> str:
    """Without `in_columns` each gauge is a few sentences, for the services that have no fixed-width type."""
    return _render("report.txt.jinja", report, timeline, columns=_columns if in_columns else None)


def html(report: Report, timeline: list[Entry] | None = None) -> str:
    return _render("report.html.jinja", report, timeline)


def json(report: Report, timeline: list[Entry] | None = None) -> str:
    document = {
        "from": report.period.start,
        "to": report.period.end,
        "timezone": report.timezone,
        "warnings": report.warnings,
        "gauges": [_as_data(gauge, table, report) for table in report.tables for gauge in table.gauges],
    }
    if timeline is not None:
        document["timeline"] = timeline
    return msgspec.json.format(msgspec.json.encode(document)).decode()


def _as_data(gauge: GaugeReport, table: Table, report: Report) -> dict[str, Any]:
    course = gauge.course
    level = course.last if report.reaches_the_present and not gauge.is_silent_at_the_end else None
    return {
        "site_code": gauge.site_code,
        "site_name": gauge.site_name,
        "group": table.group,
        "parameter_code": gauge.parameter_code,
        "unit": UNITS.get(gauge.parameter_code),
        "flood_stages": gauge.flood_stages,
        "crest": course.crest.value if course.crest else None,
        "crest_at": course.crest.at if course.crest else None,
        "rise": course.rise if course.crest else None,
        "category": course.category,
        "began_at": course.flood.began_at if course.flood else None,
        "ended_at": course.flood.ended_at if course.flood else None,
        "hours_at_or_above": course.hours_at_or_above,
        "hours_silent": course.hours_silent,
        "floods": course.floods,
        "silences": course.silences,
        "level": level.value if level else None,
        "level_at": level.at if level else None,
        "change": round(level.value - course.first.value, 4) if level and course.first else None,
        "forecast": gauge.forecast,
    }


def _render(template: str, report: Report, timeline: list[Entry] | None, **more: object) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=select_autoescape(["html.jinja"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["sentence"] = sentence
    is_grouped = any(table.group for table in report.tables)
    tables = [
        (table.group or ("Other gauges" if is_grouped else "Gauges"), [words.row(one, report) for one in table.gauges])
        for table in report.tables
    ]
    unseen = [gauge for gauge in report.gauges if gauge.course.silences]
    facts = {"report": report, "tables": tables, "unseen": unseen, "timeline": timeline, **more}
    return environment.get_template(template).render(facts, words=words).rstrip()


def _columns(rows: list[words.Row]) -> tuple[str, list[str]]:
    """A table's heading, and a line of figures for each row. A column with nothing in it is left out."""
    cells = [_cells(row) for row in rows]
    headings = [heading for heading in cells[0] if any(of_row[heading] for of_row in cells)]
    widths = {heading: max(len(heading), *(len(of_row[heading]) for of_row in cells)) for heading in headings}

    def line(of_row: dict[str, str]) -> str:
        return "  ".join(of_row[heading].rjust(widths[heading]) for heading in headings).rstrip()

    return line({heading: heading for heading in headings}), [line(of_row) for of_row in cells]


def _cells(row: words.Row) -> dict[str, str]:
    return {
        "Crest": row.crest,
        "Time": row.crest_at,
        "Rise": row.rise,
        "Category": row.category,
        "Began": row.began,
        "Ended": row.ended,
        **{f"{category.capitalize()} h": row.hours.get(category, "") for category in FLOOD_CATEGORIES},
        "Silent h": row.hours_silent,
    }
