-- The series of some gauges, each with its last reading before the backtest, and the time that can be replayed.
SELECT series_id, site_code, parameter_code, s.watched, g.usgs_name, s.nws_thresholds::text, s.suppressed_above::float,
       before.observed_at, before.value::float,
       ARRAY(SELECT ARRAY[lower(span), upper(span)]
             FROM unnest(i.fetched * tstzmultirange(tstzrange(:start, :end))) AS span) AS fetched
FROM series s
JOIN gauges g USING (site_code)
JOIN inventory i USING (series_id)
LEFT JOIN LATERAL (
    SELECT observed_at, value FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at < :start AND value IS NOT NULL ORDER BY observed_at DESC LIMIT 1
) before ON true
WHERE site_code = ANY (:sites)
ORDER BY site_code, parameter_code
