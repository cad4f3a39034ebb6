WITH shown AS (
    -- include: ingest/nws/_forecast_series.sql
)
SELECT at, value
FROM shown, unnest(times, line) AS point (at, value)
WHERE series_id = :series_id AND value IS NOT NULL AND times[cardinality(times)] >= :now
ORDER BY at
