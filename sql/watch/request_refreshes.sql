INSERT INTO refresh_jobs (site_code, kind, priority, queued_at)
SELECT DISTINCT site_code, kind, :priority, :now
FROM series JOIN gauges USING (site_code), unnest(CAST(:kinds AS text[])) AS kind
WHERE watched AND source = 'usgs' AND (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
  AND (kind <> 'flood_stages' OR parameter_code = '00065' AND configured_stages IS NULL)
ON CONFLICT (site_code, kind) DO UPDATE SET priority = excluded.priority
