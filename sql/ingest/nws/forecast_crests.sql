-- The highest point still to come in each forecast, and the values that show whether the forecast rises at all.
WITH shown AS (
    -- include: ingest/nws/_forecast_series.sql
)
SELECT series_id, thresholds, issued_at, crest.at AS crest_at, crest.value AS crest,
       -- The forecast's last point that is past or, if it has none, our newest reading.
       coalesce((SELECT value FROM unnest(times, line) AS point (at, value)
                 WHERE at < :now AND value IS NOT NULL ORDER BY at DESC LIMIT 1), newest_value::float) AS start,
       ARRAY(SELECT value FROM unnest(times, line) AS point (at, value)
             WHERE at >= :now AND value IS NOT NULL ORDER BY at) AS to_come
FROM shown
JOIN inventory USING (series_id)
CROSS JOIN LATERAL (
    SELECT * FROM unnest(times, line) AS point (at, value)
    WHERE at >= :now AND value IS NOT NULL ORDER BY value DESC, at LIMIT 1
) crest
WHERE (CAST(:series_ids AS int[]) IS NULL OR series_id = ANY (:series_ids))
  AND (NOT :only_floods
       OR highest >= coalesce(thresholds -> 'minor', thresholds -> 'moderate', thresholds -> 'major')::float)
