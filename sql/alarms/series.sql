-- The source, the series in :series_ids, and those with an alarm. With :for_rules, also those that the rules must
-- look at again though nothing new has come.
WITH of_interest AS (
    SELECT unnest(CAST(:series_ids AS int[])) AS series_id
    UNION SELECT 0
    UNION SELECT series_id FROM alarms WHERE NOT settled
    UNION SELECT series_id FROM alarm_memory WHERE :for_rules AND in_progress
    UNION SELECT series_id FROM monitoring_state m LEFT JOIN alarm_memory USING (series_id)
          -- Silent, and not yet known to have been at low water.
          WHERE :for_rules AND is_stale AND failed_requests = 0
            AND last_poll_succeeded >= :now - 2 * (SELECT poll_every FROM settings)
            AND (:with_stale OR (memory ->> 'low_water_at')::timestamptz IS DISTINCT FROM latest_reading_time)
    UNION SELECT series_id FROM monitoring_state m LEFT JOIN alarm_memory USING (series_id)
          -- Its requests fail, and it is not yet known to have been at low water.
          WHERE :for_rules AND failed_requests >= (SELECT open_after FROM settings)
            AND (memory ->> 'low_water_at')::timestamptz IS DISTINCT FROM latest_reading_time
)
SELECT series_id, s.site_code, s.parameter_code, g.site_name, i.newest_value::float AS value, i.newest_at AS observed_at,
       s.stale_after, s.reports_every, s.expects_readings, s.on_stale = 'hold' AS is_held,
       series_id = 0 OR s.watched AS is_configured,
       in_season(season_from, season_to, settings.timezone, :now)
           OR s.site_code IN (SELECT site_code FROM flooding_gauges) AS in_season,
       coalesce(m.failed_requests = 0 AND m.last_poll_succeeded
                BETWEEN :now - 2 * settings.poll_every AND :now + 2 * settings.poll_every, false) AS is_answered,
       series_id = 0 OR coalesce(m.last_poll_attempted >= :now - settings.poll_every - interval '1 hour', true)
           AS is_current,
       m.failed_requests, s.thresholds::text, s.rules::text, s.suppressed_above::float, a.memory::text, gauge.*
FROM of_interest
JOIN series s USING (series_id)
JOIN inventory i USING (series_id)
JOIN monitoring_state m USING (series_id)
LEFT JOIN gauges g USING (site_code)
LEFT JOIN alarm_memory a USING (series_id)
CROSS JOIN settings
CROSS JOIN LATERAL (
    SELECT coalesce(bool_or(o.thresholds <> '{}'), false) AS gauge_has_thresholds,
           coalesce(bool_or(o.parameter_code = ANY (:levels)), false) AS gauge_has_level,
           max(held.newest_at) FILTER (WHERE o.series_id <> s.series_id) AS others_observed_at
    FROM series o JOIN inventory held ON held.series_id = o.series_id
    WHERE o.site_code = s.site_code AND o.watched AND held.newest_at IS NOT NULL
) gauge
