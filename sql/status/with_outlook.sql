-- The series that may be expected to reach a level, by their pace or by a forecast, and those whose sensor is doubted.
SELECT series_id FROM alarm_memory WHERE in_progress AND memory -> 'course' ->> 'pace' NOT IN ('0', '0.0')
UNION
SELECT series_id FROM alarm_memory WHERE in_progress AND memory -> 'course' ->> 'drop' IS NOT NULL
UNION
SELECT series_id
FROM forecasts f JOIN nws_gauges USING (site_code) JOIN series s USING (series_id)
WHERE rules <> '[]' OR EXISTS (SELECT FROM jsonb_each_text(thresholds) AS t (category, stage)
                               WHERE stage::float <= CASE WHEN parameter_code = '00060' THEN highest_flow
                                                          ELSE highest_stage END)
