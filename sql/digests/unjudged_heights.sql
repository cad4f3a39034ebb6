-- The gauges that report a flow which no flood stage or rule could find too high, and no level, whose unusual rise
-- would still be an alarm.
SELECT site_code
FROM series
JOIN inventory USING (series_id)
WHERE watched AND newest_value IS NOT NULL AND (parameter_code = ANY (:levels) OR parameter_code = ANY (:flows))
GROUP BY site_code
HAVING NOT bool_or(parameter_code = ANY (:levels) OR thresholds <> '{}'
                   OR jsonb_path_exists(rules, '$[*] ? (exists (@.above) || exists (@.rising))'))
