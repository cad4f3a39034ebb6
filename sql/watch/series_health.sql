-- Watched series, worst first: the deepest flood, then the least healthy, then the longest silent.
SELECT h.series_id, site_code, parameter_code, site_name, tier, freshness, status, reason, value::float, observed_at,
       round(extract(epoch FROM age) / 60, 1)::float AS age_minutes, stale_since, consecutive_failures,
       flood.detail ->> 'category' AS flood_category, in_season, on_stale = 'hold' AS is_held
FROM health_at(:now) h
LEFT JOIN alarms flood ON flood.series_id = h.series_id AND flood.kind = 'flood' AND flood.closed_at IS NULL
ORDER BY flood.rank DESC NULLS LAST, in_season DESC, severity, tier, stale_since, site_code, parameter_code
