-- The gauges whose requests keep failing, any in flood first.
SELECT site_code, g.site_name, max(flood.detail ->> 'category') AS flood_category, max(m.poll_error) AS error
FROM series s
JOIN gauges g USING (site_code)
JOIN monitoring_state m USING (series_id)
LEFT JOIN alarms flood ON flood.series_id = s.series_id AND flood.kind = 'flood' AND flood.closed_at IS NULL
WHERE s.watched AND m.failed_requests >= (SELECT open_after FROM settings)
GROUP BY site_code, g.site_name, g.tier
ORDER BY max(flood.rank) DESC NULLS LAST, g.tier, site_code
