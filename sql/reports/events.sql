-- The events of a period at some sites, and those of the source and of Riverwatch itself. A message has a row of its
-- own, so the decision to send one is left out.
SELECT occurred_at, kind, site_code, site_name, parameter_code, detail
FROM events
JOIN series USING (series_id)
LEFT JOIN gauges USING (site_code)
WHERE occurred_at >= :start AND occurred_at <= :end AND (site_code = '' OR site_code = ANY (:sites))
  AND kind NOT IN ('stale', 'fresh', 'reminder', 'schedule_fired')
ORDER BY occurred_at, event_id
