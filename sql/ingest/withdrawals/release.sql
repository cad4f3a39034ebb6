-- Returns the held readings of one series, and starts the count of its loss again.
WITH
-- include: ingest/withdrawals/_held.sql
,
forgotten AS (
    DELETE FROM withdrawals WHERE series_id = :series_id
)
SELECT series_id, observed_at FROM held WHERE series_id = :series_id
