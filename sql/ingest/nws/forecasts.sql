-- Each forecast that may be shown and has a point still to come, in the unit of the series that it applies to.
SELECT series_id, thresholds, issued_at, newest_value::float, points.epochs, points.values
FROM forecasts f
JOIN nws_gauges n USING (site_code)
JOIN series s USING (series_id)
JOIN inventory USING (series_id)
CROSS JOIN LATERAL (
    -- The arrays are stored in time order.
    SELECT array_agg(date_part('epoch', at)) AS epochs, array_agg(value) AS values, max(at) AS last_at
    FROM unnest(f.times, CASE WHEN s.parameter_code = '00060' THEN f.flows ELSE f.stages END) AS point (at, value)
    WHERE value IS NOT NULL
) points
WHERE s.watched AND n.mismatch IS NULL AND f.issued_at >= :now - :oldest AND points.last_at >= :now
  AND (CAST(:series_ids AS int[]) IS NULL OR series_id = ANY (:series_ids))
  AND (NOT :only_floods
       OR CASE WHEN s.parameter_code = '00060' THEN f.highest_flow ELSE f.highest_stage END
          >= coalesce(thresholds -> 'minor', thresholds -> 'moderate', thresholds -> 'major')::float)
