-- A gauge's series, watched or not, with the one that floods are judged by first.
SELECT series_id, parameter_code, thresholds, site_name, note
FROM series JOIN gauges USING (site_code)
WHERE site_code = :site
ORDER BY watched DESC, thresholds = '{}', parameter_code <> ALL (:levels), parameter_code
