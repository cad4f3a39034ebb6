-- Buckets against raw checks. Written apart from the rollup itself, so that it is a second opinion.
WITH
-- include: history/_verifiable.sql
SELECT series_id, compared.*
FROM verifiable v, unnest(spans - unchecked) AS span
CROSS JOIN LATERAL (
    SELECT count(*) AS compared, count(*) FILTER (WHERE differs) AS mismatches,
           min(bucket_ts) FILTER (WHERE differs) AS first_mismatch
    FROM (
        SELECT bucket_ts, raw.checks IS DISTINCT FROM rolled.checks OR abs(raw.up_pct - rolled.up_pct) > 0.1 AS differs
        FROM (SELECT bucket_start(checked_at) AS bucket_ts, count(*) AS checks,
                     100 * count(*) FILTER (WHERE status = 'up') / count(*)::float AS up_pct
              FROM check_results
              WHERE series_id = v.series_id AND checked_at >= lower(span) AND checked_at < upper(span)
              GROUP BY 1) raw
        FULL JOIN (SELECT bucket_ts, checks, 100 * up_checks / checks::float AS up_pct FROM rollup_15m
                   WHERE series_id = v.series_id AND bucket_ts >= lower(span) AND bucket_ts < upper(span)
                     AND checks > 0) rolled USING (bucket_ts)
        -- Retention may keep checks for longer than buckets.
        WHERE rolled.checks IS NOT NULL OR bucket_ts >= (SELECT buckets_pruned_to FROM settings)
    ) pairs
) compared
