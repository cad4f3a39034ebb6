"""The import's floor: `pandas.read_csv` and COPY, for an RDB file of one gauge. Takes DATABASE_URL FILE.

It validates nothing, compares nothing with what is stored, and computes no checks, rollups or outages.
"""

import io
import sys

import pandas as pd
import psycopg2  # type: ignore[import-untyped]

OFFSETS = {"CST": "-06", "CDT": "-05"}

database, path = sys.argv[1:]
table = pd.read_csv(path, sep="\t", comment="#", dtype=str).iloc[1:]  # The first row holds the widths of the columns.
instants = table["datetime"] + table["tz_cd"].map(OFFSETS)
stored = 0
with psycopg2.connect(database) as conn, conn.cursor() as cursor:
    cursor.execute(
        """CREATE TABLE readings (site text, parameter text, observed_at timestamptz, value numeric, codes text,
                                  PRIMARY KEY (site, parameter, observed_at))"""
    )
    for column in table.columns[4::2]:
        columns = {
            "site": table["site_no"],
            "parameter": column[-5:],
            "observed_at": instants,
            "value": table[column],
            "codes": table[f"{column}_cd"],
        }
        lines = pd.DataFrame(columns).to_csv(header=False, index=False)
        cursor.copy_expert("COPY readings FROM STDIN (FORMAT csv)", io.BytesIO(lines.encode()), size=1 << 20)
        stored += len(table)
print(f"{stored:,} new readings")
