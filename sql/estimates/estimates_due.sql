-- Silent series to estimate now: first those in flood or above their usual days, then those that have waited longest.
WITH
-- include: estimates/_silent_stages.sql
SELECT series_id, last_seen_at, last_stage, tried.at AS tried_at
FROM silent s
JOIN gauges USING (site_code)
CROSS JOIN LATERAL (
    SELECT coalesce(array_agg(at ORDER BY at), '{}') AS at, max(at) AS last_at FROM estimates
    WHERE series_id = s.series_id AND last_seen_at = s.last_seen_at AND last_stage = s.last_stage AND at <= :now
) tried
WHERE (tried.last_at IS NULL OR NOT :new_only AND tried.last_at <= :now - :every)
  -- An attempt would fail, and hold off the next, while a first start has yet to fetch history or no donor reports.
  AND (SELECT min(observed_at) FROM usgs_readings WHERE series_id = s.series_id) < last_seen_at - interval '7 days'
  AND EXISTS (SELECT FROM series JOIN inventory USING (series_id)
              WHERE watched AND parameter_code = :stage AND newest_at + stale_after >= :now)
ORDER BY coalesce(last_stage >= least(
             (SELECT min(value::numeric) FROM jsonb_each_text(thresholds)),
             (SELECT avg(mean_value) + 1 FROM rollup_daily
              WHERE series_id = s.series_id AND bucket_date >= last_seen_at::date - 30)), false) DESC,
         tried.last_at NULLS FIRST, tier, series_id
