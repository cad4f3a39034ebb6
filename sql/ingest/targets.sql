SELECT series_id, site_code, parameter_code, time_series_id, time_series_since
FROM series
WHERE watched AND source = 'usgs' AND (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
ORDER BY site_code, parameter_code
