-- Those of the gauges in `asked` that the NWS should be asked about first, and often. It errs towards high.
SELECT site_code
FROM asked
JOIN series s USING (site_code)
JOIN inventory i USING (series_id)
CROSS JOIN LATERAL (
    SELECT coalesce(thresholds -> 'action', thresholds -> 'minor', thresholds -> 'moderate', thresholds -> 'major')::float
               AS lowest,
           s.parameter_code = '00060' AS is_flow
) t
WHERE s.watched AND s.parameter_code IN ('00060', '00065', '62614', '62615', '62620') AND CASE
    WHEN s.series_id IN (SELECT series_id FROM alarms WHERE kind = 'flood' AND closed_at IS NULL) THEN true
    WHEN t.lowest IS NOT NULL THEN
        i.newest_value >= CASE WHEN t.is_flow THEN t.lowest * 0.7 ELSE t.lowest - 2 END
        OR EXISTS (SELECT FROM forecasts f
                   WHERE f.site_code = s.site_code AND f.issued_at >= :now - interval '36 hours'
                     AND CASE WHEN t.is_flow THEN f.highest_flow ELSE f.highest_stage END >= t.lowest)
    WHEN asked.by_its_past AND i.newest_at IS NOT NULL
         AND NOT EXISTS (SELECT FROM series other WHERE other.site_code = s.site_code AND other.watched
                                                    AND other.thresholds <> '{}') THEN (
        -- A sample of its last 30 days. Where less is stored, the oldest reading stands in for the rest.
        SELECT CASE WHEN t.is_flow THEN i.newest_value >= 2 * median AND i.newest_value > 0
                    ELSE i.newest_value >= median + 1 END
        FROM (SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY sample.value) AS median
              FROM unnest(ARRAY[1, 2, 3, 5, 8, 12, 17, 23, 30]) AS days
              CROSS JOIN LATERAL (
                  SELECT value FROM usgs_readings r
                  WHERE r.series_id = s.series_id AND r.observed_at >= i.newest_at - days * interval '1 day'
                    AND r.value IS NOT NULL
                  ORDER BY r.observed_at LIMIT 1
              ) sample) past)
    END
