SELECT series_id, r.*
FROM json_to_recordset(:spans) AS span (series_id int, since timestamptz, until timestamptz)
CROSS JOIN LATERAL (
    SELECT observed_at, value FROM usgs_readings
    WHERE series_id = span.series_id AND observed_at > since AND observed_at <= until AND value IS NOT NULL
    OFFSET 0
) r
ORDER BY series_id, observed_at
