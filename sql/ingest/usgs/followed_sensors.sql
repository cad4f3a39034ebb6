SELECT series_id, site_code, parameter_code, time_series_id, time_series_pinned, newest_at
FROM series JOIN inventory USING (series_id)
WHERE site_code = ANY (:sites) AND watched AND source = 'usgs'
