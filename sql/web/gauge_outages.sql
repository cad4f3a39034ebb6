-- The outages that touch a window, newest first.
SELECT series_id, parameter_code, start_ts, end_ts, start_error, ended_unobserved
FROM outages JOIN series USING (series_id)
WHERE series_id = ANY (:series_ids) AND start_ts <= :end AND coalesce(end_ts, 'infinity') > :start
ORDER BY start_ts DESC, parameter_code DESC
