-- What each series follows, and what goes with that. A series that already follows another sensor is left alone.
UPDATE series s
SET time_series_id = c.time_series_id, other_sensors = c.other_sensors, suppressed_above = c.suppressed_above
FROM json_to_recordset(:choices) AS c (series_id int, time_series_id text, other_sensors jsonb, suppressed_above numeric)
WHERE s.series_id = c.series_id
  AND (s.time_series_id IS NULL
       OR s.time_series_id = c.time_series_id
          AND (s.other_sensors, s.suppressed_above) IS DISTINCT FROM (c.other_sensors, c.suppressed_above))
