-- The series that have no stored reading in the time that their incoming rows cover.
SELECT series_id
FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
WHERE NOT EXISTS (
    SELECT FROM usgs_readings WHERE series_id = e.series_id AND observed_at BETWEEN e.since AND e.until OFFSET 0
)
