-- The days of a window on which any series has been fetched or imported, or has a reading.
SELECT day::date
FROM generate_series(:start, :end - interval '1 day', interval '1 day') AS day
WHERE tstzrange(day, day + interval '1 day') && (
    SELECT range_agg(span) FROM inventory, unnest(fetched * tstzmultirange(tstzrange(:start, :end))) AS span
) OR EXISTS (
    SELECT FROM series s, LATERAL (
        SELECT FROM usgs_readings
        WHERE series_id = s.series_id AND observed_at >= day AND observed_at < day + interval '1 day' LIMIT 1
    ) reading
)
