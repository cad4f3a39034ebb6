"""`riverwatch.yaml` as editors save it."""

from pathlib import Path

import pytest

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.errors import ConfigError

CLEAN = "gauges:\n  - site: 01646500\n    name: Río Peñuelas\n"
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "crlf and ctrl-z": CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
    "indented from a web page": CLEAN.replace("  ", "\N{NO-BREAK SPACE}" * 2).encode(),
    "a comment in another code page": CLEAN.encode() + "# Уровень воды\n".encode("cp1251"),
}


def parse(content):
    return ConfigFile(Path("riverwatch.yaml"), content).parse()


@pytest.mark.parametrize("saved", SAVED)
def test_a_file_as_saved_reads_like_the_clean_one(saved):
    assert [(gauge.site, gauge.name) for gauge in parse(SAVED[saved]).gauges] == [("01646500", "Río Peñuelas")]


@pytest.mark.parametrize(("name", "encoding"), [("Уровень", "cp1251"), ("临火炯方", "gbk")])
def test_a_name_in_a_code_page_that_cannot_be_told_is_refused(name, encoding):
    with pytest.raises(ConfigError, match=r"line 3: .*save it as UTF-8"):
        parse(CLEAN.replace("Río Peñuelas", name).encode(encoding))


def test_one_stray_byte_does_not_garble_the_rest():
    assert parse(CLEAN.encode() + b"# caf\xe9\n").gauges[0].name == "Río Peñuelas"
