-- A day that loses polled checks is frozen. One that loses only derived checks can have them back.
WITH
-- include: history/_prunable.sql
,
removed AS (
    DELETE FROM check_results
    WHERE ctid = ANY (ARRAY(
        SELECT row_id FROM prunable p, LATERAL (
            SELECT ctid AS row_id FROM check_results
            WHERE series_id = p.series_id AND checked_at >= since AND checked_at < until OFFSET 0
        ) old
    ))
    RETURNING series_id, checked_at, checked_at::date AS day, origin, status
),
days AS (
    SELECT series_id, tstzrange(day, day + 1) AS day, bool_or(origin = 'polled') AS was_polled, count(*) AS checks,
           max(checked_at) = max(checked_at) FILTER (WHERE status = 'down') AS ended_down
    FROM removed GROUP BY series_id, removed.day
),
noted AS (
    UPDATE inventory h
    SET frozen = h.frozen + gone.polled, pruned = h.pruned + gone.derived - h.frozen - gone.polled,
        ended_down = h.ended_down - gone.polled - gone.derived + gone.ended_down
    FROM (SELECT series_id, coalesce(range_agg(day) FILTER (WHERE was_polled), '{}') AS polled,
                 coalesce(range_agg(day) FILTER (WHERE NOT was_polled), '{}') AS derived,
                 coalesce(range_agg(day) FILTER (WHERE ended_down), '{}') AS ended_down
          FROM days GROUP BY 1) gone
    WHERE h.series_id = gone.series_id
)
SELECT coalesce(sum(checks), 0) FROM days
