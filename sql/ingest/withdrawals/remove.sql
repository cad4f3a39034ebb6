-- Moves withdrawn readings to the revisions. Returns their days, with the first and last usable reading of each.
WITH removed AS (
    DELETE FROM usgs_readings r
    USING json_to_recordset(:readings) AS withdrawn (series_id int, observed_at timestamptz)
    WHERE r.series_id = withdrawn.series_id AND r.observed_at = withdrawn.observed_at
    RETURNING r.observed_at, r.series_id, value, qualifiers, approval
),
kept AS (
    INSERT INTO reading_revisions SELECT *, :now FROM removed
)
SELECT series_id, observed_at::date AS day,
       min(observed_at) FILTER (WHERE value IS NOT NULL) AS first_at,
       max(observed_at) FILTER (WHERE value IS NOT NULL) AS last_at
FROM removed
GROUP BY 1, 2
