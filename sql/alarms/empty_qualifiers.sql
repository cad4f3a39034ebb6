-- Of these series, those whose newest row up to :now has no value, with that row's qualifiers.
SELECT series_id, coalesce(newest.qualifiers, '{}') AS qualifiers
FROM unnest(CAST(:series_ids AS int[])) AS wanted (series_id)
CROSS JOIN LATERAL (
    SELECT value, qualifiers FROM usgs_readings
    WHERE series_id = wanted.series_id AND observed_at <= :now ORDER BY observed_at DESC LIMIT 1
) newest
WHERE newest.value IS NULL
