-- The series of some sites. Those that say most about the height of the water come first.
SELECT series_id, site_code, site_name, parameter_code, thresholds, reports_every, stale_after, expects_readings,
       datum_since
FROM series JOIN gauges USING (site_code)
WHERE site_code = ANY (:sites)
ORDER BY parameter_code = ANY (:levels) DESC, parameter_code = :discharge DESC, watched DESC,
         array_position(:levels, parameter_code), parameter_code
