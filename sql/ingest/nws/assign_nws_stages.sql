-- Records our use of each answer, and gives its stages to the one series that they are for.
WITH assigned AS (
    SELECT * FROM json_to_recordset(:assigned) AS a (
        site_code text, series_id int, is_level boolean, thresholds jsonb, usable jsonb, rejected jsonb,
        datum_offset float, mismatch float, compared_to timestamptz, ask_again_at timestamptz)
),
answers AS (
    UPDATE nws_gauges n
    SET series_id = a.series_id, usable = a.usable, rejected = a.rejected, datum_offset = a.datum_offset,
        mismatch = a.mismatch, compared_to = a.compared_to, ask_again_at = a.ask_again_at
    FROM assigned a WHERE n.site_code = a.site_code
),
in_feet AS (
    UPDATE gauges g SET nws_stages = CASE WHEN a.is_level THEN a.thresholds END
    FROM assigned a
    WHERE g.site_code = a.site_code AND g.nws_stages IS DISTINCT FROM CASE WHEN a.is_level THEN a.thresholds END
)
UPDATE series s SET nws_thresholds = CASE WHEN s.series_id = a.series_id THEN a.thresholds END
FROM assigned a
WHERE s.site_code = a.site_code
  AND s.nws_thresholds IS DISTINCT FROM CASE WHEN s.series_id = a.series_id THEN a.thresholds END
