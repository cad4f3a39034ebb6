-- With :only_in_use, a series is left out if it has no alarm and is below all its landmarks and flood stages.
WITH comparable AS (
    -- include: ingest/nws/_same_datum.sql
)
SELECT series_id, is_flow, thresholds, impacts::text, crests::text, old_datum_crests::text, flood.level AS flood_level
FROM comparable
JOIN nws_landmarks USING (site_code)
JOIN inventory USING (series_id)
CROSS JOIN LATERAL (
    SELECT coalesce(thresholds -> 'minor', thresholds -> 'moderate', thresholds -> 'major')::float AS level
) flood
WHERE series_id = ANY (:series_ids)
  AND (NOT :only_in_use
       OR newest_value >= least(CASE WHEN is_flow THEN lowest_flow ELSE lowest_stage END, flood.level)
       OR series_id IN (SELECT series_id FROM alarms WHERE NOT settled)
       OR site_code IN (SELECT site_code FROM nws_observations WHERE observed_at > newest_at))
