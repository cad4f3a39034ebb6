-- Every series of the gauges at which these alarms are.
SELECT series_id FROM series
WHERE site_code IN (SELECT site_code FROM alarms JOIN series USING (series_id) WHERE alarm_id = ANY (:alarm_ids))
