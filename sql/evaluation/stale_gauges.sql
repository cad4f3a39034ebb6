-- The gauges with a watched series that was stale when health was last settled.
SELECT DISTINCT site_code, site_name
FROM monitoring_state JOIN series USING (series_id) JOIN gauges USING (site_code)
WHERE watched AND is_stale
ORDER BY site_code
