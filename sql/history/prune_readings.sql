-- Without its readings a day cannot be computed again, so it is frozen.
WITH
-- include: history/_prunable.sql
,
removed AS (
    DELETE FROM usgs_readings
    WHERE ctid = ANY (ARRAY(
        SELECT row_id FROM prunable p, LATERAL (
            SELECT ctid AS row_id FROM usgs_readings
            WHERE series_id = p.series_id AND observed_at >= since AND observed_at < until OFFSET 0
        ) old
    ))
    RETURNING 1
),
revisions AS (
    DELETE FROM reading_revisions r USING prunable p
    WHERE r.series_id = p.series_id AND observed_at >= since AND observed_at < until
),
suspects AS (
    DELETE FROM suspect_readings s USING prunable p
    WHERE s.series_id = p.series_id AND start_ts >= since AND start_ts < until
),
noted AS (
    UPDATE inventory h
    SET frozen = h.frozen + gone.days, pruned = h.pruned - gone.days, readings_pruned = h.readings_pruned + gone.days
    FROM (SELECT series_id, range_agg(tstzrange(since, until)) AS days FROM prunable GROUP BY 1) gone
    WHERE h.series_id = gone.series_id
)
SELECT count(*) FROM removed
