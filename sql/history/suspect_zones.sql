-- The time in which a chunk's changes could start or end a run of suspect readings.
--
-- Most changes are a poll's, at the end of a series with no large step, no flat stretch and nothing suspect nearby.
-- Those are dropped here, on a few readings each.
WITH
-- include: history/_work.sql
,
changes AS MATERIALIZED (
    SELECT series_id, lower(span) AS since, upper(span) AS until, newest_at, (
        SELECT min(start_ts) FROM suspect_readings
        WHERE series_id = work.series_id AND kind <> 'drop'
          AND end_ts >= lower(span) - :look_back AND start_ts < upper(span) + :ahead
    ) AS first_suspect
    FROM work JOIN series USING (series_id) JOIN inventory USING (series_id), unnest(spans) AS span
    WHERE parameter_code = ANY (:levels)
),
zones AS (
    SELECT series_id, range_agg(tstzrange(least(since - :behind, first_suspect), until + :ahead)) AS spans
    FROM changes c
    WHERE first_suspect IS NOT NULL OR since < newest_at - :behind OR (
        SELECT true FROM (
            SELECT observed_at, abs(value - lag(value) OVER in_order) AS step,
                   value = first_value(value) OVER (in_order RANGE :shortest PRECEDING) AS is_flat
            FROM usgs_readings
            WHERE series_id = c.series_id AND value IS NOT NULL
              AND observed_at >= since - :just_before AND observed_at < until + :ahead
            WINDOW in_order AS (ORDER BY observed_at)
        ) recent
        WHERE step >= :least_jump OR (is_flat AND observed_at >= since)
        LIMIT 1)
    GROUP BY series_id
)
SELECT series_id, lower(zone) AS since, upper(zone) AS until FROM zones, unnest(spans) AS zone
