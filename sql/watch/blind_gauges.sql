-- The watched gauges whose flood stages are missing or in doubt, with what it takes to say why.
WITH watched AS (
    SELECT site_code, bool_or(thresholds <> '{}' OR rules <> '[]') AS is_covered,
           bool_or(parameter_code = ANY (:levels)) AS has_level, bool_or(parameter_code = '00060') AS has_discharge
    FROM series WHERE watched GROUP BY site_code
),
facts AS (
    SELECT g.site_code, g.nws_id, g.asks_nws, w.has_level, w.has_discharge, s.parameter_code,
           n.identifier, n.measures, n.usable, n.rejected, n.mismatch, i.newest_value::float, n.unanswered_since,
           n.stages <> '{}' AS nws_has_stages, n.flows <> '{}' AS nws_has_flows,
           g.asks_nws AND NOT g.has_own_stages AND (n.site_code IS NULL OR n.unanswered_since IS NOT NULL)
               AS is_unfetched,
           g.asks_nws AND s.configured_thresholds IS NULL AND n.mismatch IS NOT NULL AND n.usable <> '{}'
               AS is_mismatched,
           g.asks_nws AND s.configured_thresholds IS NULL AND n.rejected <> '{}' AS has_rejected,
           -- The NWS's stages are in use, and no observation has shown that they are on our datum.
           CASE WHEN s.configured_thresholds IS NULL AND n.datum_offset IS NULL
                     AND i.newest_value >= (s.thresholds -> 'major')::numeric
                THEN EXISTS (SELECT FROM usgs_readings
                             WHERE series_id = s.series_id AND value IS NOT NULL
                               AND observed_at <= i.newest_at - interval '29 days')
                     AND NOT EXISTS (SELECT FROM usgs_readings
                                     WHERE series_id = s.series_id AND value < (s.thresholds -> 'major')::numeric
                                       AND observed_at >= i.newest_at - interval '30 days')
                ELSE false END AS is_always_in_flood,
           NOT w.is_covered AND NOT g.has_own_stages AND (w.has_level OR w.has_discharge) AS is_uncovered
    FROM watched w
    JOIN gauges g USING (site_code)
    LEFT JOIN nws_gauges n USING (site_code)
    LEFT JOIN series s ON s.series_id = n.series_id
    LEFT JOIN inventory i ON i.series_id = n.series_id
)
SELECT facts.*, r.error, (SELECT nws_paused_until > :now FROM settings) AS is_paused
FROM facts
LEFT JOIN refresh_state r ON r.site_code = facts.site_code AND r.kind = 'flood_stages'
WHERE is_unfetched OR is_mismatched OR has_rejected OR is_always_in_flood OR is_uncovered
