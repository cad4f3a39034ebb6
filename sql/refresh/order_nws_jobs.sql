-- The NWS answers few requests, so its jobs go in waves, the most needed first.
WITH asked AS (
    SELECT DISTINCT site_code, true AS by_its_past FROM refresh_jobs WHERE wave > 0
),
high AS (
    -- include: refresh/_high_water.sql
),
floods AS (
    SELECT site_code, max(rank) AS rank FROM high_water GROUP BY site_code
),
jobs AS (
    SELECT j.site_code, j.kind, j.priority, :now - j.queued_at AS waited, coalesce(floods.rank, 0) AS flood_rank,
           j.site_code IN (SELECT site_code FROM high) AS is_high,
           n.site_code IS NULL OR n.unanswered_since IS NOT NULL AS is_unanswered,
           n.mismatch IS NOT NULL AS is_mismatched
    FROM refresh_jobs j
    LEFT JOIN nws_gauges n USING (site_code)
    LEFT JOIN floods USING (site_code)
    WHERE j.wave > 0
),
ordered AS (
    SELECT site_code, kind,
           CASE kind
               WHEN 'flood_stages' THEN
                   CASE WHEN is_high AND is_unanswered THEN 1
                        WHEN is_high THEN 3
                        WHEN is_unanswered THEN 4
                        WHEN is_mismatched OR waited > interval '6 hours' THEN 5
                        ELSE 8 END
               WHEN 'observations' THEN CASE WHEN is_high OR waited > interval '2 hours' THEN 2 ELSE 7 END
               ELSE CASE WHEN is_high THEN 6 ELSE 9 END
           END AS wave,
           -- More gauges may be out of sight than the NWS's limit allows for. An observation's priority grows as it
           -- waits, and faster for a higher river, so the highest are asked about most often and none is left out.
           CASE WHEN kind = 'observations' AND priority < :manual
                THEN least((1 + extract(epoch FROM waited) / 60) * CASE WHEN is_high THEN 4 + flood_rank ELSE 1 END,
                           :manual - 1)::int
                ELSE priority END AS priority
    FROM jobs
)
UPDATE refresh_jobs j SET wave = ordered.wave, priority = ordered.priority
FROM ordered
WHERE (j.site_code, j.kind) = (ordered.site_code, ordered.kind)
  AND (j.wave, j.priority) <> (ordered.wave, ordered.priority)
