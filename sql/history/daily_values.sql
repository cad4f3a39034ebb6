-- Replaces the local days that a chunk's changes bear on.
--
-- The mean is the area under the straight lines between usable readings, divided by the time that those lines cover.
-- No line crosses a gap of over stale_after, and one that crosses midnight is cut there.
WITH
-- include: history/_work.sql
,
days AS MATERIALIZED (
    -- A changed reading moves the lines to its neighbours, which may lie in another day.
    SELECT DISTINCT series_id, day::date AS local_date, stale_after,
           day - zone.utc_offset AS since, day + interval '1 day' - zone.utc_offset AS until
    FROM work
    JOIN series USING (series_id)
    JOIN gauges g USING (site_code)
    CROSS JOIN LATERAL (SELECT coalesce(g.utc_offset, :configured_offset)) AS zone (utc_offset)
    CROSS JOIN unnest(spans) AS span
    CROSS JOIN generate_series(date_trunc('day', lower(span) - stale_after + zone.utc_offset),
                               upper(span) + stale_after + zone.utc_offset, '1 day') AS day
),
computed AS MATERIALIZED (
    SELECT series_id, local_date, readings, round((100 * seconds / 86400)::numeric, 2) AS coverage_pct, min_value,
           -- Readings that are all too far apart to join cover no time, and then weigh the same.
           trim_scale(round(coalesce(area / nullif(seconds, 0), plain_mean)::numeric, 6)) AS mean_value, max_value,
           (SELECT readings_pruned && tstzrange(since - stale_after, until + stale_after)
            FROM inventory WHERE series_id = days.series_id) AS has_lost_readings
    FROM days
    CROSS JOIN LATERAL (
        -- The day, with the nearest reading on either side if a line could reach it.
        SELECT coalesce((SELECT max(observed_at) FROM usgs_readings
                         WHERE series_id = days.series_id AND value IS NOT NULL
                           AND observed_at BETWEEN since - stale_after AND since), since) AS first_at,
               coalesce((SELECT min(observed_at) FROM usgs_readings
                         WHERE series_id = days.series_id AND value IS NOT NULL
                           AND observed_at BETWEEN until AND until + stale_after), until) AS last_at
        OFFSET 0
    ) reach
    CROSS JOIN LATERAL (
        SELECT count(*) FILTER (WHERE is_in_day) AS readings,
               min(value) FILTER (WHERE is_in_day) AS min_value,
               max(value) FILTER (WHERE is_in_day) AS max_value,
               avg(y) FILTER (WHERE is_in_day) AS plain_mean,
               coalesce(sum(last_x - first_x) FILTER (WHERE is_joined), 0) AS seconds,
               sum((last_x - first_x) * (y + slope * ((first_x + last_x) / 2 - x))) FILTER (WHERE is_joined) AS area
        FROM (
            -- Each reading starts a line to the next. x is in seconds from the start of the day.
            SELECT value, x, y, x >= 0 AND x < 86400 AS is_in_day, (next_y - y) / (next_x - x) AS slope,
                   next_x - x <= date_part('epoch', stale_after) AS is_joined,
                   greatest(x, 0) AS first_x, least(next_x, 86400) AS last_x
            FROM (
                SELECT value, x, y, lead(x) OVER in_order AS next_x, lead(y) OVER in_order AS next_y
                FROM (
                    SELECT observed_at, value, date_part('epoch', observed_at - since) AS x, value::float AS y
                    FROM usgs_readings
                    WHERE series_id = days.series_id AND value IS NOT NULL AND observed_at BETWEEN first_at AND last_at
                    ORDER BY observed_at OFFSET 0
                ) points
                WINDOW in_order AS (ORDER BY observed_at)
            ) pairs
        ) lines
    ) sums
),
changed AS MATERIALIZED (
    SELECT c.*
    FROM computed c
    LEFT JOIN LATERAL (SELECT * FROM daily_values WHERE series_id = c.series_id AND local_date = c.local_date OFFSET 0)
        stored ON true
    -- A day outlives its readings: what is left of them replaces it only if they are as complete as before.
    WHERE NOT (has_lost_readings AND coalesce(c.readings < stored.readings OR c.coverage_pct < stored.coverage_pct, false))
),
removed AS (
    DELETE FROM daily_values
    WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM daily_values WHERE series_id = c.series_id AND local_date = c.local_date)
        FROM changed c WHERE readings = 0
    ))
),
written AS (
    INSERT INTO daily_values (series_id, local_date, readings, coverage_pct, min_value, mean_value, max_value)
    SELECT series_id, local_date, readings, coverage_pct, min_value, mean_value, max_value FROM changed WHERE readings > 0
    ON CONFLICT (series_id, local_date) DO UPDATE
        SET readings = excluded.readings, coverage_pct = excluded.coverage_pct, min_value = excluded.min_value,
            mean_value = excluded.mean_value, max_value = excluded.max_value
    RETURNING 1
)
SELECT count(*) FROM written
