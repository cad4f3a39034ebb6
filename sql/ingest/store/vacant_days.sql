-- The days of series whose rows were copied straight into the table, with the first and last usable reading of each.
SELECT series_id, days.*
FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
CROSS JOIN LATERAL (
    SELECT observed_at::date AS day,
           min(observed_at) FILTER (WHERE value IS NOT NULL) AS first_at,
           max(observed_at) FILTER (WHERE value IS NOT NULL) AS last_at
    FROM usgs_readings
    WHERE series_id = e.series_id AND observed_at BETWEEN e.since AND e.until
    GROUP BY 1
) days
