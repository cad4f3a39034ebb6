-- Those of the gauges in `asked` that are in or near high water, so that the NWS is asked about them first and often.
-- The view `high_water` says which are in it. For "near", a gauge that has no flood stages is compared with
-- its own past only where `asked.by_its_past`, because that reads its readings.
SELECT site_code
FROM asked
JOIN series s USING (site_code)
JOIN inventory i USING (series_id)
CROSS JOIN LATERAL (
    SELECT coalesce(thresholds -> 'action', thresholds -> 'minor', thresholds -> 'moderate', thresholds -> 'major')::float
               AS lowest,
           s.parameter_code = '00060' AS is_flow
) t
-- The NWS's observation can only raise our idea of the level.
CROSS JOIN LATERAL (
    SELECT greatest(i.newest_value::float, (SELECT CASE WHEN t.is_flow THEN o.flow ELSE o.stage END
                                            FROM nws_observations o
                                            WHERE o.site_code = s.site_code AND o.observed_at > i.newest_at)) AS level
) latest
WHERE s.watched AND (t.is_flow OR s.parameter_code = ANY (:levels)) AND CASE
    WHEN s.series_id IN (SELECT series_id FROM high_water) THEN true
    WHEN t.lowest IS NOT NULL THEN
        latest.level >= CASE WHEN t.is_flow THEN t.lowest * 0.7 ELSE t.lowest - 2 END
        OR EXISTS (SELECT FROM forecasts f
                   WHERE f.site_code = s.site_code AND f.issued_at >= :now - interval '36 hours'
                     AND CASE WHEN t.is_flow THEN f.highest_flow ELSE f.highest_stage END >= t.lowest)
    WHEN asked.by_its_past AND i.newest_at IS NOT NULL
         AND NOT EXISTS (SELECT FROM series other WHERE other.site_code = s.site_code AND other.watched
                                                    AND other.thresholds <> '{}') THEN (
        -- A sample of its last 30 days. Where less is stored, the oldest reading stands in for the rest.
        SELECT CASE WHEN t.is_flow THEN latest.level >= 2 * median AND latest.level > 0
                    ELSE latest.level >= median + 1 END
        FROM (SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY sample.value) AS median
              FROM unnest(ARRAY[1, 2, 3, 5, 8, 12, 17, 23, 30]) AS days
              CROSS JOIN LATERAL (
                  SELECT value FROM usgs_readings r
                  WHERE r.series_id = s.series_id AND r.observed_at >= i.newest_at - days * interval '1 day'
                    AND r.value IS NOT NULL
                  ORDER BY r.observed_at LIMIT 1
              ) sample) past)
    END
