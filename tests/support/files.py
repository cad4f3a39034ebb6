"""Reading a file as `riverwatch import` does, with no database."""

import io
import zipfile
from pathlib import Path

from riverwatch_dagster.clock import iso
from riverwatch_dagster.ingest.files import read, unpack
from riverwatch_dagster.ingest.files.model import Findings, Options


def rows(content, findings=None, **options):
    Path("file").write_bytes(content.encode() if isinstance(content, str) else content)
    with unpack.unpacked("file", Path("file")) as members:
        return list(read.rows("file", members, Options(**options), findings or Findings()))


def readings(content, **options):
    return [
        (
            *row.channel[:2],
            iso(row.reading.observed_at),
            None if row.reading.value is None else float(row.reading.value),
        )
        for row in rows(content, **options)
    ]


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
