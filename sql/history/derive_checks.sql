-- Replaces a chunk's derived checks. Polled checks are facts, and stay.
WITH
-- include: history/_work.sql
,
spans AS MATERIALIZED (
    SELECT series_id, lower(span) AS since, upper(span) AS until, fetched FROM work, unnest(spans - frozen) AS span
),
-- include: history/_derived_checks.sql
,
stored AS (
    SELECT series_id, until, c.*
    FROM spans
    CROSS JOIN LATERAL (
        SELECT ctid AS row_id, checked_at, status FROM check_results
        WHERE series_id = spans.series_id AND checked_at >= since AND checked_at < until AND origin = 'derived'
        OFFSET 0
    ) c
),
removed AS (
    DELETE FROM check_results WHERE ctid = ANY (ARRAY(SELECT row_id FROM stored)) RETURNING 1
),
added AS (
    INSERT INTO check_results (checked_at, series_id, status, origin, error)
    SELECT * FROM derived_rows
    WHERE (SELECT count(*) FROM removed) >= 0  -- Makes the delete run first.
    RETURNING 1
),
-- The next check, however much later, is a down event or not by how this span ends.
ends_differently AS (
    SELECT series_id, until
    FROM (SELECT series_id, until, max(checked_at) AS last_at, max(checked_at) FILTER (WHERE status = 'up') AS last_up
          FROM stored GROUP BY 1, 2) AS before
    FULL JOIN (SELECT series_id, until, max(checked_at) AS last_at,
                      max(checked_at) FILTER (WHERE status = 'up') AS last_up
               FROM derived GROUP BY 1, 2) AS after USING (series_id, until)
    WHERE (before.last_at, before.last_up) IS DISTINCT FROM (after.last_at, after.last_up)
),
marks AS (
    SELECT asset, series_id, since AS first_at, until - interval '15 minutes' AS last_at
    FROM spans, unnest(ARRAY['rollup_15m', 'outages']) AS asset
    UNION ALL
    SELECT 'rollup_15m', series_id, next_at, next_at
    FROM ends_differently e,
         LATERAL (SELECT min(checked_at) FROM check_results
                  WHERE series_id = e.series_id AND checked_at >= until) AS following (next_at)
),
-- include: history/_note_outdated.sql
SELECT count(*) FROM added
