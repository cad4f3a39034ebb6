-- Replaces the runs of some kinds that start in each zone with those found there.
DELETE FROM suspect_readings s
USING json_to_recordset(:zones) AS zone (series_id int, since timestamptz, until timestamptz)
WHERE s.series_id = zone.series_id AND start_ts >= since AND start_ts < until AND kind = ANY (:kinds);

INSERT INTO suspect_readings
SELECT * FROM json_populate_recordset(NULL::suspect_readings, :suspects)
