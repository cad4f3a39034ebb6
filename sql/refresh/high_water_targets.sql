-- The series of gauges in high water that have not been refreshed in the current interval.
-- Intervals are counted from a fixed instant, so that all gauges fall due together and a late run delays no later one.
-- A failing source is left to the polls.
SELECT series_id, s.site_code, parameter_code, time_series_id, time_series_since, least(i.newest_at, :now) AS since
FROM series s
JOIN inventory i USING (series_id)
JOIN monitoring_state m USING (series_id)
LEFT JOIN refresh_state r ON r.site_code = s.site_code AND r.kind = 'high_water'
WHERE s.site_code IN (SELECT site_code FROM high_water)
  AND s.watched AND s.source = 'usgs' AND m.failed_requests = 0
  AND i.newest_at > :now - :longest_silence
  AND date_bin(:every, r.refreshed_at, 'epoch') IS DISTINCT FROM date_bin(:every, :now, 'epoch')
