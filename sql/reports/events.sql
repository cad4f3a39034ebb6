-- The events of a period at some sites, and those of the source and of Riverwatch itself. `rule` is the name of the
-- user's rule that an event is about. A message has a row of its own, so the decision to send it is left out.
SELECT occurred_at, e.kind, site_code, site_name, parameter_code, e.detail,
       CASE WHEN site_code <> '' THEN coalesce(e.detail ->> 'name', nullif(alarm.name, '')) END AS rule
FROM events e
JOIN series USING (series_id)
LEFT JOIN gauges USING (site_code)
LEFT JOIN alarms alarm ON alarm.alarm_id = (e.detail ->> 'alarm_id')::bigint
WHERE occurred_at >= :start AND occurred_at <= :end AND (site_code = '' OR site_code = ANY (:sites))
  AND e.kind NOT IN ('stale', 'fresh', 'reminder', 'schedule_fired')
ORDER BY occurred_at, event_id
