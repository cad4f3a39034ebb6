SELECT DISTINCT site_code
FROM series JOIN gauges USING (site_code)
WHERE watched AND source = 'usgs' AND latitude IS NULL
  AND (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
ORDER BY site_code
