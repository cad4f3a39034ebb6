-- What was observed during a period, at the given sites and at the source.
SELECT occurred_at, kind, site_code, parameter_code, site_name, detail
FROM events
JOIN series USING (series_id)
LEFT JOIN gauges USING (site_code)
WHERE occurred_at >= :start AND occurred_at < :end
  AND origin = 'observed'
  AND kind NOT IN ('stale', 'fresh')
  AND (site_code = '' OR site_code = ANY (:sites))
ORDER BY occurred_at, event_id
