-- Each series' newest value, less the last one that is at least :over older, and at most twice that.
SELECT series_id, (h.newest_value - earlier.value)::float AS change
FROM inventory h
CROSS JOIN LATERAL (
    SELECT value FROM usgs_readings
    WHERE series_id = h.series_id AND value IS NOT NULL
      AND observed_at BETWEEN h.newest_at - 2 * :over AND h.newest_at - :over
      AND NOT EXISTS (SELECT FROM suspect_readings s
                      WHERE s.series_id = h.series_id AND kind = 'spike' AND observed_at BETWEEN start_ts AND end_ts)
    ORDER BY observed_at DESC LIMIT 1
) earlier
WHERE series_id = ANY (:series_ids)
