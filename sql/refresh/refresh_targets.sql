-- A refresh asks for the whole of a silence, which a poll does not.
SELECT series_id, site_code, parameter_code, time_series_id, time_series_since,
       least(greatest(least(m.gap_from, h.newest_at), :earliest), :now) AS since
FROM series
JOIN inventory h USING (series_id)
JOIN monitoring_state m USING (series_id)
WHERE watched AND source = 'usgs' AND site_code = ANY (:sites)
