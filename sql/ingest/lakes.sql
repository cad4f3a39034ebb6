-- The gauges at which an elevation stands in for stage.
SELECT site_code, elevation_code,
       EXISTS (SELECT FROM series s JOIN inventory USING (series_id)
               WHERE s.site_code = g.site_code AND parameter_code = '00060'
                 AND (newest_at IS NOT NULL OR time_series_id IS NOT NULL)) AS has_discharge
FROM gauges g
WHERE elevation_code IS NOT NULL
