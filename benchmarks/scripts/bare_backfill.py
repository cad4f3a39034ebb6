"""The backfill's floor: download the replies, parse them and COPY the rows. Takes ORIGIN DATABASE_URL TIME SITE...

It validates nothing, and computes no checks, rollups or outages.
"""

import io
import sys

import httpx
import msgspec
import psycopg2  # type: ignore[import-untyped]


class Observation(msgspec.Struct, gc=False):
    monitoring_location_id: str
    parameter_code: str
    time: str
    value: str | None
    qualifier: list[str] | None
    approval_status: str | None


class Feature(msgspec.Struct, gc=False):
    properties: Observation


class Page(msgspec.Struct):
    features: list[Feature]
    links: list[dict[str, str]]


def line(row: Observation) -> str:
    qualifiers = ",".join(row.qualifier or ())
    series = f"{row.monitoring_location_id}\t{row.parameter_code}"
    return f"{series}\t{row.time}\t{row.value or ''}\t{qualifiers}\t{row.approval_status or ''}\n"


origin, database, span, *sites = sys.argv[1:]
query = {
    "monitoring_location_id": ",".join(f"USGS-{site}" for site in sites),
    "parameter_code": "00060,00065",
    "time": span,
    "properties": ",".join(Observation.__struct_fields__),
    "skipGeometry": "true",
    "limit": "50000",
    "f": "json",
}
url: str | None = str(httpx.URL(f"{origin}/ogcapi/v1/collections/continuous/items", params=query))
stored = 0
with psycopg2.connect(database) as conn, conn.cursor() as cursor, httpx.Client(timeout=300) as client:
    cursor.execute(
        """CREATE TABLE readings (site text, parameter text, observed_at timestamptz, value numeric, qualifiers text,
                                  approval text, PRIMARY KEY (site, parameter, observed_at))"""
    )
    while url:
        page = msgspec.json.decode(client.get(url).raise_for_status().content, type=Page)
        lines = "".join(line(feature.properties) for feature in page.features)
        cursor.copy_expert("COPY readings FROM STDIN (NULL '')", io.BytesIO(lines.encode()), size=1 << 20)
        stored += len(page.features)
        url = next((link["href"] for link in page.links if link["rel"] == "next"), None)
print(f"{stored:,} new readings")
