-- What the NWS has said of these gauges (or of all), a row for each watched series that it could apply to.
SELECT n.*, s.series_id AS candidate_id, s.parameter_code, s.configured_thresholds, s.nws_thresholds,
       i.newest_at, i.newest_value::float,
       EXISTS (SELECT FROM alarms a WHERE a.series_id = s.series_id AND kind = 'flood' AND closed_at IS NULL)
           AS has_flood_alarm,
       coalesce(near.seconds, '{}') AS near_seconds, coalesce(near.stages, '{}') AS near_stages
FROM nws_gauges n
JOIN series s ON s.site_code = n.site_code AND s.watched AND s.parameter_code = ANY (:parameters)
JOIN inventory i ON i.series_id = s.series_id
CROSS JOIN LATERAL (
    SELECT array_agg(extract(epoch FROM r.observed_at - n.observed_at)::float ORDER BY r.observed_at) AS seconds,
           array_agg(r.value::float ORDER BY r.observed_at) AS stages
    FROM usgs_readings r
    WHERE r.series_id = s.series_id AND r.value IS NOT NULL AND s.parameter_code <> '00060'
      AND r.observed_at BETWEEN n.observed_at - :near AND n.observed_at + :near
) near
WHERE n.unanswered_since IS NULL AND (CAST(:sites AS text[]) IS NULL OR n.site_code = ANY (:sites))
ORDER BY n.site_code, s.parameter_code
