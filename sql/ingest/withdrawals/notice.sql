-- Records the readings that a reply left out. One that was already recorded has now been left out twice in a row.
INSERT INTO left_out_readings (series_id, observed_at, noticed_at, duration)
SELECT series_id, observed_at, :now,
       -- The distance to the nearer neighbour, so that a reading beside a gap does not stand for the gap.
       CASE WHEN value_changed THEN least(observed_at - previous_at, next_at - observed_at) ELSE '0' END
FROM differences d
JOIN series USING (series_id)
CROSS JOIN LATERAL (
    SELECT (SELECT max(observed_at) FROM usgs_readings WHERE series_id = d.series_id AND observed_at < d.observed_at),
           (SELECT min(observed_at) FROM usgs_readings WHERE series_id = d.series_id AND observed_at > d.observed_at)
) AS neighbours (previous_at, next_at)
WHERE kind = 'left_out'
  -- A sensor cannot withdraw the readings of the one that it succeeded.
  AND observed_at > coalesce(time_series_since, '-infinity')
  -- A reading that is held stays so until it comes back or a person accepts its withdrawal.
  AND NOT EXISTS (SELECT FROM withdrawals w WHERE w.series_id = d.series_id AND w.observed_at = d.observed_at AND is_held)
ON CONFLICT (series_id, observed_at) DO UPDATE SET is_confirmed = true
