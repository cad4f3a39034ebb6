-- The gauges with an open alarm about high water, the highest flood category first.
SELECT site_code, g.site_name, max(a.rank) AS rank
FROM alarms a
JOIN series s USING (series_id)
JOIN gauges g USING (site_code)
WHERE a.closed_at IS NULL AND s.watched AND a.kind = ANY (:kinds)
GROUP BY site_code, g.site_name
ORDER BY rank DESC, site_code
