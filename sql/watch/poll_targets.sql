-- The series to poll, and how far back to ask for each: to its newest usable reading, so that a healthy reply is
-- never empty, and over any time that polls have missed. A series silent for longer than offline_after is
-- offline whatever the reply holds, so it does not drag its request further back than that.
-- It also reaches back to readings that a reply has just left out, to learn whether they are withdrawn, but for
-- so few series at a time that a reply with many gaps cannot turn a poll into a backfill.
WITH left_out AS (
    SELECT series_id, min(observed_at) AS first_at FROM left_out_readings
    WHERE noticed_at > :now - greatest(interval '1 hour', 2 * (SELECT poll_every FROM settings))
    GROUP BY series_id ORDER BY max(observed_at) DESC LIMIT 50
)
SELECT series_id, site_code, parameter_code, time_series_id, time_series_since, h.newest_at,
       m.polled_to IS NULL AS is_new, m.failed_requests > 0 AS has_failed,
       least(greatest(h.newest_at, least(m.polled_to, :now) - s.offline_after),
             coalesce(m.polled_to, :now - :first_look), left_out.first_at, :now) AS since
FROM series s
JOIN inventory h USING (series_id)
JOIN monitoring_state m USING (series_id)
LEFT JOIN left_out USING (series_id)
WHERE watched AND source = 'usgs'
  AND (in_season(season_from, season_to, (SELECT timezone FROM settings), :now)
       OR site_code IN (SELECT site_code FROM flooding_gauges))
