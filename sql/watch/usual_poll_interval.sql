-- The median interval between the last few polls.
SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY gap)
FROM (SELECT checked_at - lag(checked_at) OVER (ORDER BY checked_at) AS gap
      FROM (SELECT checked_at FROM check_results WHERE series_id = 0 ORDER BY checked_at DESC LIMIT 6) recent) gaps
