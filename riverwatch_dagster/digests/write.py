"""Writing a digest. Its templates are in `templates/`, and a user may name others."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined, Template

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import Window, iso
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.digests import facts as digest_facts
from riverwatch_dagster.digests.audience import Audience
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify.message import Message, Tone, message_id

_TEMPLATES = Path(__file__).parent / "templates"


def compose(
    db: Database, config: Config, digest: Digest, since: datetime, now: datetime, audience: Audience | None = None
) -> Message:
    """Without an audience, the message is the one that the digest's first subscriber gets."""
    if digest.style == "report":
        return _report(db, config, digest, Window(since, now))
    audience = audience or Audience.of(config, digest.to[0])
    facts = digest_facts.gather(db, config, digest, Window(since, now), audience)
    title = f"River digest ({digest.name}): {facts['summary']}"
    tone: Tone = "info" if facts["all_is_well"] else "warning"
    try:
        text, html = _render(digest, facts)
    except ConfigError as error:
        # A digest in the wrong layout is better than none.
        if not audience.is_public:
            facts["warnings"].append(f"This is the standard layout, because {error}")
        text, html = _render(digest.model_copy(update={"template": None, "html_template": None}), facts)
    return Message(facts["reference"], title, text, tone, "digest", html)


def _report(db: Database, config: Config, digest: Digest, period: Window) -> Message:
    # These need numpy, which is slow to import.
    from riverwatch_dagster.reports import gather, words, write

    report = gather.gather(db, config, digest.gauges, period, digest.timezone or config.timezone, now=period.end)
    is_calm = not report.warnings and not any(one.course.category or one.course.silences for one in report.gauges)
    reference = message_id(digest.name, iso(period.end))
    title = f"River report ({digest.name}): {words.headline(report)}"
    text = write.text(report, in_columns=False)
    return Message(reference, title, text, "info" if is_calm else "warning", "digest", write.html(report))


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
