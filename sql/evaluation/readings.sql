-- The usable readings of each span, both ends included, as two arrays.
SELECT series_id, r.*
FROM json_to_recordset(:spans) AS span (series_id int, since timestamptz, until timestamptz)
CROSS JOIN LATERAL (
    SELECT json_agg(date_part('epoch', observed_at))::text AS epochs, json_agg(value::float)::text AS values
    FROM (SELECT observed_at, value FROM usgs_readings
          WHERE series_id = span.series_id AND observed_at BETWEEN since AND until AND value IS NOT NULL
          ORDER BY observed_at) ordered
) r
WHERE epochs IS NOT NULL
