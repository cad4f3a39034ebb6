"""Templates, and what they may call."""

import math
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse

from riverwatch_dagster import phrases
from riverwatch_dagster.parameters import UNITS
from riverwatch_dagster.status import words
from riverwatch_dagster.status.gauges import TREND_OVER, own_troubles
from riverwatch_dagster.web import charts, gauge, hydrograph, ladder, overview, uptime


def _percent(value: float) -> str:
    """Rounded down, so that only a perfect record reads 100%."""
    return f"{math.floor(round(value * 10, 6)) / 10:g}%"


def _query(search: overview.Search | None = None, **changes: object) -> str:
    """A link that keeps the visitor's choices, except for those that it changes."""
    arguments = (vars(search) if search else {}) | changes
    return "?" + urlencode({name: value for name, value in arguments.items() if value})


_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(percent=_percent, sentence=words.sentence)
_TEMPLATES.globals.update(
    say=phrases,
    words=words,
    charts=charts,
    draw_hydrograph=hydrograph.draw,
    query=_query,
    own_troubles=own_troubles,
    ladder_of=ladder.rungs,
    UNITS=UNITS,
    SPANS=gauge.SPANS,
    MOST_LISTED=gauge.MOST_LISTED,
    SPARKLINE_HOURS=overview.SPARKLINE_HOURS,
    TREND_OVER=TREND_OVER,
    UPTIME_DAYS=uptime.DAYS,
)


def html(request: Request, template: str, status_code: int = 200, **facts: Any) -> HTMLResponse:
    """Links start from `root`, which is relative, so that the page works under a proxy's path."""
    root = "../" * (request.scope["path"].count("/") - 1) or "./"
    return HTMLResponse(_TEMPLATES.get_template(f"{template}.html.jinja").render(facts, root=root), status_code)
