"""Loading weeks of readings as arrays, several times faster than as rows."""

from collections.abc import Iterable

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology.hydrograph import Hydrograph

_READING = np.dtype([("microseconds", ">i8"), ("value", ">f8")])
_POSTGRES_EPOCH = 946_684_800  # 2000-01-01


def load(conn: Connection, spans: Iterable[Span]) -> list[Hydrograph]:
    """The usable readings of each span, both ends included."""
    packed = run(conn, "history/hydrographs.sql", spans=as_json(spans)).scalars()
    tables = (np.frombuffer(readings or b"", _READING) for readings in packed)
    return [Hydrograph(table["microseconds"] / 1e6 + _POSTGRES_EPOCH, table["value"].astype(float)) for table in tables]
