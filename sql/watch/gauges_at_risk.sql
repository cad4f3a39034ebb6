-- The gauges in high water, the highest flood category first.
SELECT site_code, g.site_name, max(h.rank) AS rank
FROM high_water h
JOIN gauges g USING (site_code)
GROUP BY site_code, g.site_name
ORDER BY rank DESC, site_code
