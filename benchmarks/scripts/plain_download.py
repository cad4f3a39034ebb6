"""The backfill's baseline: USGS's own client, and `DataFrame.to_sql`. Takes ORIGIN DATABASE_URL TIME SITE..."""

import sys

import dataretrieval
from dataretrieval import waterdata
from sqlalchemy import create_engine

origin, database, span, *sites = sys.argv[1:]
with dataretrieval.configure(waterdata.WaterdataConfiguration(base_url=origin)):
    frame, _ = waterdata.get_continuous(
        monitoring_location_id=[f"USGS-{site}" for site in sites], parameter_code=["00060", "00065"], time=span
    )
columns = ["monitoring_location_id", "parameter_code", "time", "value", "qualifier", "approval_status"]
frame[columns].to_sql("readings", create_engine(database.replace("://", "+psycopg2://")), index=False)
print(f"{len(frame):,} new readings")
