-- Updates the newest usable reading of some series. `received_at` moves only when that reading is a later one.
UPDATE inventory h
SET newest_at = newest.observed_at, newest_value = newest.value,
    received_at = CASE WHEN newest.observed_at <= h.newest_at THEN h.received_at ELSE :now END
FROM unnest(CAST(:series_ids AS int[])) AS changed (series_id)
LEFT JOIN LATERAL (
    SELECT observed_at, value FROM usgs_readings
    WHERE series_id = changed.series_id AND observed_at <= :latest AND value IS NOT NULL
    ORDER BY observed_at DESC LIMIT 1
) newest ON true
WHERE h.series_id = changed.series_id
