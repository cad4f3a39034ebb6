-- What each channel brings, beside what its series follows and holds.
WITH brought AS (
    SELECT channel, count(*) AS readings, count(value) AS usable, min(observed_at) AS first_at,
           max(observed_at) AS last_at, max(observed_at) FILTER (WHERE value IS NOT NULL) AS last_usable_at
    FROM import_rows
    GROUP BY channel
),
-- Stored values that are a channel's own, where there is a choice of channels.
matched AS MATERIALIZED (
    SELECT channel, series_id, observed_at
    FROM import_channels
    JOIN import_rows USING (channel)
    JOIN usgs_readings USING (series_id, observed_at, value)
    WHERE rivals > 0
),
by_channel AS (SELECT channel, count(*) AS agreeing FROM matched GROUP BY channel),
by_series AS (SELECT series_id, count(DISTINCT observed_at) AS explained FROM matched GROUP BY series_id)
SELECT brought.*, coalesce(agreeing, 0) AS agreeing, time_series_id, time_series_pinned, time_series_since,
       EXISTS (
           SELECT FROM usgs_readings WHERE series_id = c.series_id AND value IS NOT NULL OFFSET coalesce(explained, 0)
       ) AS holds_others
FROM brought
JOIN import_channels c USING (channel)
LEFT JOIN by_channel USING (channel)
LEFT JOIN by_series USING (series_id)
LEFT JOIN series USING (series_id)
ORDER BY channel
