-- The NWS's stages for a gauge and their last unexplained shift, if its level is judged by them.
SELECT n.stages, n.stage_shift, n.stages_shifted_at, s.series_id, s.datum_since, i.newest_at
FROM nws_gauges n
JOIN series s USING (series_id)
JOIN inventory i USING (series_id)
WHERE n.site_code = :site AND s.parameter_code = ANY (:levels) AND s.configured_thresholds IS NULL
