-- Queues one kind of job by hand, for those of :sites that it applies to.
WITH out_of_sight AS (
    -- include: refresh/_out_of_sight.sql
)
INSERT INTO refresh_jobs (site_code, kind, priority, queued_at, wave)
SELECT DISTINCT site_code, :kind, :priority, :now, :wave
FROM series JOIN gauges USING (site_code)
WHERE watched AND (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
  AND CASE :kind WHEN 'flood_stages' THEN asks_nws AND NOT has_own_stages
                 WHEN 'forecasts' THEN asks_nws
                 WHEN 'observations' THEN site_code IN (SELECT site_code FROM out_of_sight)
                 ELSE source = 'usgs' END
ON CONFLICT (site_code, kind) DO UPDATE SET priority = excluded.priority
