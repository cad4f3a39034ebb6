"""Turns the bytes of a configuration file into a `Config`, or says exactly what is wrong with them."""

import codecs
import re
from functools import partial
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.quantities import without_commas
from riverwatch_dagster.config.values import without_urls
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

_MOST_ERRORS_SHOWN = 10
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_SYNTAX_HINT = "indent with spaces, not tabs, and quote text that holds : # * { or ["
_ENCODING_HINT = "not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8"
_TAG_HINT = "YAML cannot read this as a plain value; remove the tag that starts with !, or put the text in quotes"
_TAG_PREFIX = "tag:yaml.org,2002:"
_PLAIN_TAGS = {
    yaml.ScalarNode: {"str", "int", "float", "bool", "null", "timestamp"},
    yaml.SequenceNode: {"seq"},
    yaml.MappingNode: {"map"},
}
# Replacements for pydantic's messages, by its type of error.
_PLAIN_MESSAGES = {
    "missing": "this key is required",
    "tuple_type": "must be a list, with a dash before each item",
    "model_type": "must be a set of `key: value` lines",
    "too_short": "must not be empty",
}


def parse(content: bytes, path: Path) -> Config:
    """Raises a ConfigError that names the file, the key or line, and a suggested fix."""
    raw = _read_yaml(_decode(content, path), path)
    if raw is None:
        raw = {}
    if isinstance(raw, dict):
        # A section whose entries are all commented out is the same as no section.
        raw = {key: value for key, value in raw.items() if value is not None or key not in Config.model_fields}
    try:
        return Config.model_validate(raw)
    except ValidationError as error:
        problems = error.errors()
        # A list whose only item is bad is also reported as empty, which would mislead.
        problems = [problem for problem in problems if problem["type"] != "too_short"] or problems
        lines = [f"{path}: {_explain(problem)}" for problem in problems[:_MOST_ERRORS_SHOWN]]
        raise ConfigError("\n".join(lines)) from None


class _Slip(Exception):
    """Valid YAML that does not say what its author meant."""

    def __init__(self, message: str, node: yaml.Node) -> None:
        super().__init__(message)
        self.line = node.start_mark.line + 1


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Refuses the slips that plain YAML would let through."""

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        """A tag such as `!!bool` or `!!set` would build something that no key takes, or fail in its own way."""
        if node.tag.removeprefix(_TAG_PREFIX) not in _PLAIN_TAGS[type(node)]:
            raise _Slip(_TAG_HINT, node)
        try:
            return super().construct_object(node, deep)
        except KeyError:  # Only a tag can call a word such as `maybe` a boolean.
            raise _Slip(_TAG_HINT, node) from None

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        pairs = [(key, value) for key, value in node.value if isinstance(key, yaml.ScalarNode)]
        _refuse_split_numbers(pairs)
        _refuse_repeated_keys(pairs)
        _refuse_blank_flood_stages(pairs)
        return super().construct_mapping(node, deep)


# Numbers and dates stay as they were written. YAML would read the site 01646500 as an octal number.
for _tag in ("int", "float", "timestamp"):
    _Loader.add_constructor(_TAG_PREFIX + _tag, lambda _, node: node.value)

_Pairs = list[tuple[yaml.ScalarNode, yaml.Node]]


def _refuse_split_numbers(pairs: _Pairs) -> None:
    """Inside braces a comma ends a value, so `{minor: 9,000}` reads as `minor: 9` followed by a key named `000`."""
    for index, (_, value) in enumerate(pairs):
        if not isinstance(value.value, str) or not re.fullmatch(r"-?[0-9]+", value.value):
            continue
        pieces = [value.value]
        for key, blank in pairs[index + 1 :]:
            if blank.value != "" or not re.fullmatch(r"[0-9.]+ ?[a-z]{0,4}", key.value):
                break
            pieces.append(key.value)
        if len(pieces) > 1:
            written = ",".join(pieces)
            raise _Slip(f"a comma splits {written} in two; write {without_commas(written)}", value)


def _refuse_repeated_keys(pairs: _Pairs) -> None:
    seen = set()
    for key, _ in pairs:
        if key.value in seen:
            raise _Slip(f"{without_urls(key.value)} is given twice; keep one, or start a new item with a dash", key)
        seen.add(key.value)


def _refuse_blank_flood_stages(pairs: _Pairs) -> None:
    """A blank would switch that category off. A written `null` is deliberate, and is allowed."""
    for key, value in pairs:
        if key.value in FLOOD_CATEGORIES and value.value == "":
            raise _Slip(
                f"flood_stages: {key.value} has no number. Give it one, or remove it. "
                "To use the NWS's stages, remove the whole of flood_stages",
                key,
            )


def _read_yaml(text: str, path: Path) -> Any:
    try:
        return yaml.load(text, _Loader)
    except _Slip as slip:
        raise ConfigError(f"{path}, line {slip.line}: {slip}") from None
    except yaml.MarkedYAMLError as error:
        # str(error) would quote the line, which may hold a secret.
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise ConfigError(f"{path}, line {line}: {error.problem} ({_SYNTAX_HINT})") from None
    except yaml.YAMLError:
        raise ConfigError(f"{path}: holds control characters; save it as plain UTF-8 text") from None


def _decode(content: bytes, path: Path) -> str:
    try:
        if encoding := _wide_encoding(content):
            text = content.decode(encoding)
        else:
            escaped = content.decode("utf-8-sig", "surrogateescape")
            text = _BEYOND_ASCII.sub(partial(_as_windows_text, path), escaped)
    except UnicodeDecodeError:
        raise ConfigError(f"{path}: {_ENCODING_HINT}") from None
    # Text copied from a web page is indented with no-break spaces, and old Windows tools end a file with Ctrl-Z.
    return text.replace("\N{NO-BREAK SPACE}", " ").rstrip("\x1a")


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show that the file is in one of them."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if content[:1] == b"\0":
        return "utf-16-be"
    if content[1:2] == b"\0":
        return "utf-16-le"
    return None


def _as_windows_text(path: Path, run: re.Match[str]) -> str:
    """Decode a run of non-ASCII bytes as Windows-1252, unless it was valid UTF-8.

    Windows-1252 text has only an accent here and there. A whole word of such bytes is in some other code page.
    """
    was_utf8 = not any("\udc80" <= character <= "\udcff" for character in run[0])
    if was_utf8:
        return run[0]
    line_start = run.string.rfind("\n", 0, run.start()) + 1
    is_comment = run.string[line_start : run.start()].lstrip().startswith("#")
    if len(run[0]) > 3 and not is_comment:
        line = run.string.count("\n", 0, line_start) + 1
        raise ConfigError(f"{path}, line {line}: {_ENCODING_HINT}")
    return run[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _explain(problem: ErrorDetails) -> str:
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in problem["loc"]).lstrip(".")
    message = problem["msg"].removeprefix("Value error, ").replace("Input should be", "must be")
    message = _PLAIN_MESSAGES.get(problem["type"], message)
    return f"{key}: {message}" if key else message
