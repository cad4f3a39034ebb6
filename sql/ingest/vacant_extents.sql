-- The series that have no reading stored in the time which their incoming rows speak for.
SELECT series_id
FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
WHERE NOT EXISTS (
    SELECT FROM usgs_readings
    WHERE series_id = e.series_id AND observed_at BETWEEN least(e.since, :complete_since) AND e.until OFFSET 0
)
