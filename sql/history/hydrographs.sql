-- Each span's usable readings in time order, as pairs of PostgreSQL's own binary instant and float.
SELECT (SELECT string_agg(timestamptz_send(observed_at) || float8send(value::float8), '')
        FROM (SELECT observed_at, value FROM usgs_readings
              WHERE series_id = span.series_id AND observed_at BETWEEN since AND until AND value IS NOT NULL
              ORDER BY observed_at) in_order)
FROM ROWS FROM (json_to_recordset(:spans) AS (series_id int, since timestamptz, until timestamptz))
     WITH ORDINALITY AS span (series_id, since, until, position)
ORDER BY position
