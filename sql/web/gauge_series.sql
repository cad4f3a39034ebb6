-- A gauge's series, watched or not, with the one that floods are judged by first.
SELECT s.series_id, parameter_code, thresholds, site_name, note, source, nws.identifier AS nws_id,
       CASE WHEN watched THEN rules ELSE '[]' END AS rules
FROM series s
JOIN gauges USING (site_code)
LEFT JOIN nws_gauges nws USING (site_code)
WHERE site_code = :site
ORDER BY watched DESC, thresholds = '{}', parameter_code <> ALL (:levels), parameter_code
