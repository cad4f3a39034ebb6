-- What was observed during a period, at the given sites and at the source. Of users' rules it has only :rules.
SELECT occurred_at, kind, site_code, parameter_code, site_name, detail
FROM events
JOIN series USING (series_id)
LEFT JOIN gauges USING (site_code)
WHERE occurred_at >= :start AND occurred_at < :end
  AND origin = 'observed'
  AND kind NOT IN ('stale', 'fresh')
  AND (site_code = '' OR site_code = ANY (:sites))
  AND (site_code = '' OR NOT detail ? 'name' OR detail ->> 'name' = ANY (:rules))
  AND NOT (:is_public AND kind IN ('address_failing', 'address_recovered'))
ORDER BY occurred_at, event_id
