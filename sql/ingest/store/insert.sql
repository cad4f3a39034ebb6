-- Stores the new and revised readings. Returns their days, with the first and last changed value of each.
WITH added AS (
    INSERT INTO usgs_readings (observed_at, series_id, value, qualifiers, approval, is_fetched)
    SELECT observed_at, series_id, value, qualifiers, approval, is_fetched FROM differences
    WHERE kind IN ('new', 'revised')
)
SELECT series_id, observed_at::date AS day,
       min(observed_at) FILTER (WHERE value_changed) AS first_at,
       max(observed_at) FILTER (WHERE value_changed) AS last_at
FROM differences
WHERE kind IN ('new', 'revised')
GROUP BY 1, 2
