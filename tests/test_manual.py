"""The manual's links, configuration examples, commands and file names are real, and the reference is complete."""

import re
import shlex
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import get_args

import click
import pytest
import yaml
from click.testing import CliRunner
from markdown_it import MarkdownIt
from pydantic import BaseModel

from riverwatch_dagster.cli.main import cli
from riverwatch_dagster.config import reading
from riverwatch_dagster.config.model import Config

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
# A YAML example with one of these keys is a file of Dagster's. Every other example is a Riverwatch configuration.
DAGSTER_KEYS = {
    "load_from",
    "type",
    "storage",
    "run_coordinator",
    "run_launcher",
    "run_monitoring",
    "concurrency",
    "ops",
}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@cache
def blocks(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text())


def spans(page):
    return [span for block in blocks(page) for span in block.children or []]


def examples(page, *languages):
    return [block.content for block in blocks(page) if block.type == "fence" and block.info in languages]


def local_links(page):
    """Each link and image as (file, anchor)."""
    targets = [span.attrs.get("href") or span.attrs.get("src") for span in spans(page)]
    for target in targets:
        if target and "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """The anchors that GitHub gives to the page's headings."""
    headings = [text.content for opening, text in pairwise(blocks(page)) if opening.type == "heading_open"]
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_to_files_and_headings_that_exist(page):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in local_links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_leads_to_an_index_of_every_page():
    readme, index = ROOT / "README.md", ROOT / "docs/README.md"
    assert index in {file for file, _ in local_links(readme)}
    assert set(PAGES) - {file for file, _ in local_links(index)} == {readme, index}


@each_page
def test_source_files_that_are_named_exist(page):
    code = [span.content for span in spans(page) if span.type == "code_inline"]
    named = [text for text in code if re.fullmatch(r"(\w+/)+\w+\.(py|sql|jinja)", text)]
    folders = (ROOT, ROOT / "riverwatch_dagster")
    assert [name for name in named if not any((folder / name).exists() for folder in folders)] == []


@each_page
def test_configuration_examples_are_accepted(page):
    for example in examples(page, "yaml"):
        keys = yaml.safe_load(example).keys()
        if keys & DAGSTER_KEYS:
            continue
        if "gauges" not in keys:
            # An example of one section assumes that the gauges it names are watched.
            sites = sorted(set(re.findall(r"\b\d{8}\b", example))) or ["12200500"]
            example += f"gauges: {sites}\n"
        assert reading.parse(example.encode(), page).gauges


def command_lines(page):
    """The arguments of each `riverwatch` command in the page's shell examples."""
    for example in examples(page, "sh", "console", "crontab"):
        for line in re.findall(r"(?:^|\$ |&& |bin/|^\w+=\S+ )riverwatch (.+)", example, re.MULTILINE):
            yield shlex.split(line, comments=True)


def unknown_words(arguments):
    command = cli
    while isinstance(command, click.Group) and not arguments[0].startswith("-"):
        name, *arguments = arguments
        if name not in command.commands:
            return [name]
        command = command.commands[name]
    options = {"--help"}.union(*(parameter.opts + parameter.secondary_opts for parameter in command.params))
    return [word for word in arguments if word.startswith("--") and word.partition("=")[0] not in options]


@each_page
def test_commands_and_options_exist(page):
    assert [word for arguments in command_lines(page) for word in unknown_words(arguments)] == []


def test_every_command_is_in_the_reference():
    reference = (ROOT / "docs/reference/commands.md").read_text()
    assert [name for name in cli.commands if not re.search(f"`{name}[ `]", reference)] == []


def test_the_list_of_commands_cuts_no_summary_short():
    summaries = CliRunner().invoke(cli, ["--help"]).output.partition("Commands:")[2].splitlines()
    assert len(summaries) > len(cli.commands)
    assert [summary for summary in summaries if summary.endswith("...")] == []


def keys_within(annotation):
    """Every configuration key of a section and of the sections inside it."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from keys_within(field.annotation)
    for argument in get_args(annotation):
        yield from keys_within(argument)


def test_every_configuration_key_is_in_the_reference():
    reference = "".join(page.read_text() for page in ROOT.glob("docs/reference/*.md"))
    assert {key for key in keys_within(Config) if not re.search(rf"\b{key}[`:.]", reference)} == set()
