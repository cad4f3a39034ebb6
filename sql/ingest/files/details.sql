-- The sensors that these series follow from now on, and names for the gauges that have none.
WITH followed AS (
    UPDATE series SET time_series_id = sensor.value, time_series_since = NULL
    FROM json_each_text(:sensors) AS sensor
    WHERE series_id = sensor.key::int AND time_series_id IS DISTINCT FROM sensor.value AND NOT time_series_pinned
)
UPDATE gauges SET usgs_name = name.value
FROM json_each_text(:names) AS name
WHERE site_code = name.key AND usgs_name IS NULL
