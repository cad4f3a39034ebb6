"""Writing a digest. Its templates are in `templates/`, and a user may name others."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined, Template

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import Window
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.digests import facts as digest_facts
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify.message import Message, Tone

_TEMPLATES = Path(__file__).parent / "templates"


def compose(db: Database, config: Config, digest: Digest, since: datetime, now: datetime) -> Message:
    facts = digest_facts.gather(db, config, digest, Window(since, now))
    title = f"River digest ({digest.name}): {facts['summary']}"
    tone: Tone = "info" if facts["all_is_well"] else "warning"
    try:
        text, html = _render(digest, facts)
    except ConfigError as error:
        # A digest in the wrong layout is better than none.
        facts["warnings"].append(f"This is the standard layout, because {error}")
        text, html = _render(digest.model_copy(update={"template": None, "html_template": None}), facts)
    return Message(facts["reference"], title, text, tone, "digest", html)


def check_templates(config: Config) -> None:
    """Raise ConfigError if a user's template cannot be read or parsed."""
    for digest in config.digests:
        for path in filter(None, (digest.template, digest.html_template)):
            with _blaming(path):
                _load(path, is_html=False)


def _render(digest: Digest, facts: dict[str, Any]) -> tuple[str, str | None]:
    """Return the text, and the HTML for mail."""
    text = _fill(digest.template or _TEMPLATES / "digest.txt.jinja", facts, is_html=False)
    if digest.template and not digest.html_template:
        return text, None  # A user who replaces only the text wants it in mail too, and not our HTML.
    return text, _fill(digest.html_template or _TEMPLATES / "digest.html.jinja", facts, is_html=True)


def _fill(path: Path, facts: dict[str, Any], *, is_html: bool) -> str:
    with _blaming(path):
        return _load(path, is_html=is_html).render(facts)


def _load(path: Path, *, is_html: bool) -> Template:
    environment = Environment(autoescape=is_html, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.globals["say"] = phrases
    return environment.from_string(path.read_text(encoding="utf-8-sig"))


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # A template is a program, and can fail in any way.
        raise ConfigError(f"the digest template {path} cannot be used: {error}") from None
