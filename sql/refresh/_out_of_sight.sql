-- The gauges that USGS cannot show now and the NWS might. `source_fails` is false for a gauge that is merely silent,
-- or whose request has failed only once.
SELECT g.site_code, max(i.newest_at) AS newest_at, bool_or(seen.source_fails) AS source_fails
FROM gauges g
LEFT JOIN nws_gauges n USING (site_code)
-- Nothing else asks promptly about a gauge that has stages of its own, so it counts before the NWS has answered.
JOIN series s ON s.site_code = g.site_code AND coalesce(s.series_id = n.series_id, s.thresholds <> '{}')
JOIN inventory i ON i.series_id = s.series_id
JOIN monitoring_state m ON m.series_id = s.series_id
CROSS JOIN LATERAL (
    SELECT m.failed_requests >= (SELECT open_after FROM settings)
           OR s.source = 'usgs' AND :now > i.newest_at + s.reports_every
              AND EXISTS (SELECT FROM alarms WHERE kind = 'source_stalled' AND closed_at IS NULL) AS source_fails
) seen
WHERE g.asks_nws AND s.watched AND n.mismatch IS NULL
  AND (n.identifier IS NOT NULL OR g.has_own_stages AND n.answered_at IS NULL)
  AND (seen.source_fails OR m.failed_requests > 0 OR s.expects_readings AND :now > i.newest_at + s.stale_after)
  AND (in_season(s.season_from, s.season_to, (SELECT timezone FROM settings), :now)
       OR g.site_code IN (SELECT site_code FROM flooding_gauges))
GROUP BY g.site_code
