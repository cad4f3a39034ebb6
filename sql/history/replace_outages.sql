-- Replaces the outages confirmed in each stretch with those that its replay found.
WITH removed AS (
    DELETE FROM outages o
    USING json_to_recordset(:stretches) AS s (series_id int, since timestamptz, until timestamptz)
    WHERE o.series_id = s.series_id AND o.confirmed_at >= s.since AND o.confirmed_at < coalesce(s.until, 'infinity')
    RETURNING 1
)
INSERT INTO outages (series_id, detected_start, confirmed_at, detected_end, start_error, end_error,
                     ended_unobserved, last_reading_at)
SELECT series_id, detected_start, confirmed_at, detected_end, start_error, end_error, ended_unobserved,
       (SELECT max(observed_at) FROM usgs_readings
        WHERE series_id = found.series_id AND observed_at <= detected_start AND value IS NOT NULL)
FROM json_populate_recordset(NULL::outages, :outages) AS found
WHERE (SELECT count(*) FROM removed) >= 0  -- Makes the delete run first.
