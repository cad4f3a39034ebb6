-- Some series, under the names of the fields of `Series`.
SELECT series_id, s.site_code, s.parameter_code, g.site_name, i.newest_value::float AS value, i.newest_at AS observed_at,
       coalesce(newest_row.qualifiers, '{}') AS qualifiers, coalesce(newest_row.is_empty, false) AS sends_empty_values,
       s.stale_after, s.reports_every, s.expects_readings, s.on_stale = 'hold' AS is_held,
       series_id = 0 OR s.watched AS is_configured,
       in_season(season_from, season_to, settings.timezone, :now)
           OR s.site_code IN (SELECT site_code FROM flooding_gauges) AS in_season,
       coalesce(m.failed_requests = 0 AND m.last_poll_succeeded
                BETWEEN :now - 2 * settings.poll_every AND :now + 2 * settings.poll_every, false) AS is_answered,
       series_id = 0 OR coalesce(m.last_poll_attempted >= :now - settings.poll_every - interval '1 hour', true)
           AS is_current,
       m.failed_requests, s.thresholds::text, s.rules::text, s.datum_since, s.suppressed_above::float, a.memory::text
FROM unnest(CAST(:series_ids AS int[])) AS wanted (series_id)
JOIN series s USING (series_id)
JOIN inventory i USING (series_id)
JOIN monitoring_state m USING (series_id)
LEFT JOIN gauges g USING (site_code)
LEFT JOIN alarm_memory a USING (series_id)
CROSS JOIN (SELECT timezone, poll_every FROM settings) settings
LEFT JOIN LATERAL (
    SELECT qualifiers, value IS NULL AS is_empty FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at <= :now ORDER BY observed_at DESC LIMIT 1
) newest_row ON true
