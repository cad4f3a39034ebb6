-- The series that the alarm rules have reason to look at, and the source.
WITH ruled AS (
    SELECT series_id FROM series JOIN json_to_recordset(:ruled) AS r (site_code text, parameter_code text)
        USING (site_code, parameter_code)
    UNION
    SELECT series_id FROM series JOIN gauges USING (site_code) WHERE parameter_code = '00065' AND flood_stages <> '{}'
),
of_interest AS (
    SELECT unnest(CAST(:series_ids AS int[])) AS series_id
    UNION SELECT 0
    UNION SELECT series_id FROM alarms WHERE NOT settled
    UNION SELECT series_id FROM alarm_memory WHERE in_progress
    UNION SELECT series_id FROM monitoring_state WHERE :with_stale AND is_stale
    UNION SELECT series_id FROM ruled JOIN inventory USING (series_id) LEFT JOIN alarm_memory USING (series_id)
          WHERE newest_at > coalesce(readings_seen_to, :first_look)
)
SELECT series_id, site_code, parameter_code, g.site_name, h.newest_value AS value, h.newest_at AS observed_at,
       s.stale_after, s.expects_readings, s.on_stale = 'hold' AS is_held,
       series_id = 0 OR s.watched AND in_season(season_from, season_to, settings.timezone, :now) AS is_watched,
       -- We can blame the gauge for its silence only if we have just asked, been answered, and given it time.
       coalesce(m.failed_requests = 0 AND coalesce(m.grace_until <= :now, true)
                AND m.last_poll_succeeded >= :now - 2 * settings.poll_every, false) AS in_sight,
       series_id = 0 OR coalesce(m.last_poll_attempted >= :now - settings.poll_every - interval '1 hour', true)
           AS is_current,
       CASE WHEN parameter_code = '00065' THEN g.flood_stages::text END AS flood_stages, a.memory::text AS memory
FROM of_interest
JOIN series s USING (series_id)
JOIN inventory h USING (series_id)
JOIN monitoring_state m USING (series_id)
LEFT JOIN gauges g USING (site_code)
LEFT JOIN alarm_memory a USING (series_id)
CROSS JOIN settings
