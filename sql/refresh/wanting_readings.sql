-- Gauges whose readings polls are not keeping current. A failing source is left to the polls.
SELECT DISTINCT h.site_code
FROM health_at(:now) h
JOIN series s USING (series_id)
JOIN monitoring_state m USING (series_id)
WHERE s.source = 'usgs' AND m.failed_requests = 0 AND coalesce(m.grace_until <= :now, true)
  AND CASE WHEN h.in_season
           THEN h.freshness <> 'fresh' AND m.last_poll_succeeded > :now - 2 * (SELECT poll_every FROM settings)
                OR m.gap_from IS NOT NULL
                OR m.last_poll_succeeded < :now - :time_to_live
                   AND h.site_code IN (SELECT site_code FROM leases WHERE expires_at > :now)
           ELSE h.freshness = 'unknown' AND h.site_code NOT IN (
               SELECT site_code FROM refresh_state WHERE kind = 'readings' AND refreshed_at IS NOT NULL) END
