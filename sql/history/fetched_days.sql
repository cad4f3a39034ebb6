-- The days of a window on which any series has been fetched or imported.
SELECT day::date
FROM generate_series(:start, :end - interval '1 day', interval '1 day') AS day
WHERE tstzrange(day, day + interval '1 day') && (
    SELECT range_agg(span) FROM inventory, unnest(fetched * tstzmultirange(tstzrange(:start, :end))) AS span
)
