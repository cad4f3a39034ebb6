-- The time in which a chunk's changes could start, end or undo a sensor's drop.
--
-- A drop is judged by the month before it, and followed for a while after it. Only zones that have a steep fall or a
-- known drop are returned, which is almost none.
WITH
-- include: history/_work.sql
,
zones AS MATERIALIZED (
    SELECT series_id, upper(span) + :month AS until, least(lower(span), (
        SELECT min(start_ts) FROM suspect_readings
        WHERE series_id = work.series_id AND kind = 'drop' AND end_ts >= lower(span) - :followed_for
    )) AS since, CASE WHEN upper(span) < newest_at THEN :followed_for ELSE interval '0' END AS behind
    FROM work JOIN series USING (series_id) JOIN inventory USING (series_id), unnest(spans) AS span
    WHERE parameter_code = ANY (:levels)
),
with_previous AS MATERIALIZED (
    SELECT series_id, since - behind AS since, until, coalesce((
        SELECT max(observed_at) FROM usgs_readings
        WHERE series_id = z.series_id AND value IS NOT NULL AND observed_at < since - behind
    ), since - behind) AS previous_at
    FROM zones z
)
SELECT series_id, min(since) AS since, max(until) AS until, min(previous_at) AS previous_at,
       (SELECT min(stage::float) FROM series s, jsonb_each_text(thresholds) AS t (category, stage)
        WHERE s.series_id = z.series_id) AS flood_stage
FROM with_previous z
WHERE EXISTS (
    SELECT FROM suspect_readings WHERE series_id = z.series_id AND kind = 'drop' AND start_ts >= since AND start_ts < until
) OR EXISTS (
    SELECT FROM (
        SELECT lag(value) OVER (ORDER BY observed_at) - value AS fall FROM usgs_readings
        WHERE series_id = z.series_id AND value IS NOT NULL AND observed_at >= previous_at AND observed_at < until
    ) steps
    WHERE fall >= :least_drop
)
GROUP BY series_id
