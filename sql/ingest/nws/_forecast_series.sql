-- Each forecast that may be shown, in the unit of the series that it applies to.
SELECT s.series_id, s.thresholds, f.issued_at, f.times,
       CASE WHEN s.parameter_code = '00060' THEN f.flows ELSE f.stages END AS line,
       CASE WHEN s.parameter_code = '00060' THEN f.highest_flow ELSE f.highest_stage END AS highest
FROM forecasts f
JOIN nws_gauges n USING (site_code)
JOIN series s USING (series_id)
WHERE s.watched AND n.mismatch IS NULL AND f.issued_at >= :now - :oldest
