-- For each series of a chunk, one stretch of checks to replay, and the stored outages on either side of it.
--
-- Pruned days cut a series' work into pieces, of which this returns number :piece. The hour after them is left
-- alone too, so that a stretch always has some checks before it. A stretch runs past the work until the checks
-- alone fix the state (enough ups in a row), or until they end, or until the next pruned day.
WITH
-- include: history/_work.sql
,
pieces AS MATERIALIZED (
    SELECT series_id, lower(piece) AS since, upper(piece) AS until, count(*) OVER (PARTITION BY series_id) AS pieces,
           row_number() OVER (PARTITION BY series_id ORDER BY piece) AS number,
           coalesce(lower((frozen + pruned) * tstzmultirange(tstzrange(upper(piece), NULL))), 'infinity') AS barrier
    FROM work
    CROSS JOIN LATERAL unnest(tstzmultirange(range_merge(spans)) - (
        SELECT coalesce(range_agg(tstzrange(lower(gone), upper(gone) + interval '1 hour')), '{}')
        FROM unnest(frozen + pruned) AS gone
    )) AS piece
    WHERE piece && spans
),
led_in AS MATERIALIZED (
    SELECT p.*, coalesce((
        SELECT min(checked_at) FROM (
            SELECT checked_at FROM check_results WHERE series_id = p.series_id AND checked_at < since
            ORDER BY checked_at DESC LIMIT (SELECT greatest(open_after, close_after) FROM settings)
        ) lead_in
    ), since) AS lead_in_from
    FROM pieces p
    WHERE number = :piece
),
-- Most series were up throughout, and need no replay.
troubled AS MATERIALIZED (
    SELECT * FROM led_in s
    WHERE (SELECT true FROM check_results
           WHERE series_id = s.series_id AND checked_at >= lead_in_from AND checked_at < until AND status = 'down'
           LIMIT 1)
       OR (SELECT true FROM outages
           WHERE series_id = s.series_id AND detected_start < until AND coalesce(detected_end >= lead_in_from, true)
           LIMIT 1)
       OR pieces > number
),
stretches AS MATERIALIZED (
    SELECT s.*, (
        SELECT checked_at FROM (
            SELECT checked_at,
                   count(*) FILTER (WHERE status = 'up') OVER (ahead ROWS :close_after - 1 PRECEDING) AS ups
            FROM check_results
            WHERE series_id = s.series_id AND checked_at >= until AND checked_at < barrier
            WINDOW ahead AS (ORDER BY checked_at)
        ) later
        WHERE ups = :close_after
        ORDER BY checked_at LIMIT 1
    ) AS settled_at
    FROM troubled s
)
SELECT series_id, since, pieces > number AS more, stop, checks.*,
       CASE WHEN settled_at IS NULL AND isfinite(barrier) THEN barrier END AS barrier,
       (SELECT row_to_json(o)::text FROM outages o
        WHERE series_id = s.series_id AND confirmed_at < since ORDER BY confirmed_at DESC LIMIT 1) AS earlier,
       (SELECT row_to_json(o)::text FROM outages o
        WHERE series_id = s.series_id AND settled_at IS NULL AND isfinite(barrier) AND confirmed_at < barrier
          AND coalesce(detected_end >= barrier, true) ORDER BY confirmed_at DESC LIMIT 1) AS crossing
FROM stretches s
CROSS JOIN LATERAL (SELECT coalesce(settled_at + interval '1 microsecond', nullif(barrier, 'infinity'))) AS ends (stop)
CROSS JOIN LATERAL (
    SELECT coalesce(array_agg(checked_at), '{}') AS times, array_agg(status = 'up') AS ups, array_agg(error) AS errors
    FROM (SELECT * FROM check_results
          WHERE series_id = s.series_id AND checked_at >= lead_in_from AND checked_at < coalesce(stop, 'infinity')
          ORDER BY checked_at) in_order
) checks
