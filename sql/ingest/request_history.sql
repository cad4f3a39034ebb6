-- Asks, once, for the recent past of each series that has not had it.
WITH newcomers AS (
    UPDATE series SET history_requested = true
    WHERE watched AND source = 'usgs' AND NOT history_requested
    RETURNING series_id
),
marks AS (
    SELECT 'usgs_readings' AS asset, series_id, lower(span) AS first_at,
           upper(span) - interval '1 microsecond' AS last_at
    FROM newcomers JOIN inventory USING (series_id), unnest(tstzmultirange(tstzrange(:start, :end)) - fetched) AS span
),
-- include: history/_note_outdated.sql
SELECT count(DISTINCT site_code) FROM newcomers JOIN series USING (series_id)
