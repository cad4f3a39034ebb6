-- The series that an evaluation must look at although nothing new has come for them.
SELECT series_id FROM alarms WHERE closed_at IS NULL
UNION
SELECT series_id FROM alarm_memory WHERE in_progress
UNION
-- It has missed its deadline, and we have just asked for it.
SELECT series_id FROM monitoring_state
WHERE is_stale AND failed_requests = 0 AND last_poll_succeeded >= :now - 2 * (SELECT poll_every FROM settings)
UNION
-- Its requests fail, and it is not yet known to have been at low water.
SELECT series_id FROM monitoring_state LEFT JOIN alarm_memory USING (series_id)
WHERE failed_requests >= (SELECT open_after FROM settings)
  AND (memory ->> 'low_water_at')::timestamptz IS DISTINCT FROM latest_reading_time
UNION
-- A forecast may reach one of its rules.
SELECT series_id FROM forecasts JOIN nws_gauges USING (site_code) JOIN series USING (series_id) WHERE rules <> '[]'
