-- The series to poll, and how far back to ask for each: to its newest usable reading, so that a healthy reply is
-- never empty, and over any time that polls have missed. A series silent for longer than offline_after is
-- offline whatever the reply holds, so it does not drag its request further back than that.
SELECT series_id, site_code, parameter_code, time_series_id, time_series_since, h.newest_at,
       m.polled_to IS NULL AS is_new,
       least(greatest(h.newest_at, least(m.polled_to, :now) - s.offline_after),
             coalesce(m.polled_to, :now - :first_look), :now) AS since
FROM series s
JOIN inventory h USING (series_id)
JOIN monitoring_state m USING (series_id)
WHERE watched AND source = 'usgs' AND in_season(season_from, season_to, (SELECT timezone FROM settings), :now)
