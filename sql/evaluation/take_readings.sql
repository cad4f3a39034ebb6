-- Takes the series whose readings or stages have changed, and returns those on whose alarms that could bear.
--
-- Most rivers are calm, so this statement rules them out on a few readings each. Its tests are looser than the
-- conditions': it may return a series that raises nothing, and must not leave out one that would.
WITH taken AS (
    DELETE FROM unjudged_readings u
    USING series s, inventory i, monitoring_state m
    WHERE s.series_id = u.series_id AND i.series_id = u.series_id AND m.series_id = u.series_id
      -- An old newest reading may only be where a backfill has got to. It waits until a poll has looked for later ones.
      AND (NOT s.watched OR coalesce(i.newest_at >= :news_from, true) OR m.last_poll_succeeded >= :now - interval '1 hour'
           OR u.series_id IN (SELECT series_id FROM alarms WHERE NOT settled))
    RETURNING u.series_id, u.since, s.watched, s.thresholds, s.rules, i.newest_at,
              s.parameter_code = ANY (:levels) AS is_level
),
changed AS MATERIALIZED (
    SELECT taken.*, least(greatest(since, least(newest_at, :now) - (:now - :news_from)), newest_at) AS news_from,
           rules <> '[]' OR coalesce(a.in_progress, false)
               OR series_id IN (SELECT series_id FROM alarms WHERE NOT settled) AS is_followed,
           -- What is remembered of it rests on readings that have changed.
           a.series_id IS NOT NULL AND (since < :news_from OR a.memory ->> 'low_water_at' IS NOT NULL) AS is_outdated,
           -- The readings begin where its polls stopped, more than a day ago. They are not a backfill of the past.
           thresholds <> '{}' AND since < :news_from AND coalesce((
               SELECT max(checked_at) BETWEEN since - interval '1 hour' AND since + interval '3 hours'
               FROM check_results
               WHERE series_id = taken.series_id AND origin = 'polled' AND status = 'up'
                 AND checked_at >= since - interval '1 hour' AND checked_at < :news_from
           ), false) AS is_catching_up,
           CASE WHEN thresholds <> '{}'
                THEN (SELECT min(stage::numeric) FROM jsonb_each_text(thresholds) AS t (category, stage)) END
               AS lowest_stage
    FROM taken LEFT JOIN alarm_memory a USING (series_id)
    WHERE watched
)
SELECT series_id, since AS changed_from, is_catching_up
FROM changed c
-- The extremes of the changed readings, with enough before them to show a fast rise or, near a flood, a stuck sensor.
LEFT JOIN LATERAL (
    SELECT max(value) AS highest, min(value) AS lowest, max(value) FILTER (WHERE observed_at >= news_from) AS highest_new,
           count(value) FILTER (WHERE observed_at < news_from) = 0 AS follows_gap
    FROM usgs_readings
    WHERE (is_level OR lowest_stage IS NOT NULL) AND NOT is_followed
      AND series_id = c.series_id AND observed_at <= newest_at
      AND observed_at >= news_from - CASE WHEN lowest_stage IS NULL THEN interval '1 hour' ELSE interval '6 hours' END
) extremes ON true
WHERE CASE
    WHEN is_followed OR is_outdated OR is_catching_up THEN true
    -- A flood stage is near.
    WHEN highest + :hours_to_flood * (highest - lowest) >= lowest_stage THEN true
    WHEN NOT is_level THEN false
    -- A fast rise, a spike or a drop.
    WHEN highest - lowest >= :fast_feet THEN true
    -- A far rise needs a river that is rising, and has no flood stage of minor or more.
    WHEN highest_new < highest OR (highest_new = lowest AND NOT follows_gap) THEN false
    WHEN thresholds - 'action' <> '{}' THEN false
    -- It is also well above half of the month's readings. A few of those, spread over the month, stand for them all.
    ELSE EXISTS (SELECT FROM unnest(ARRAY[2, 6, 11, 17, 24, 31]) AS days
                 WHERE (SELECT value FROM usgs_readings
                        WHERE series_id = c.series_id AND observed_at >= newest_at - days * interval '1 day'
                          AND value IS NOT NULL
                        ORDER BY observed_at LIMIT 1) <= highest_new - :far_feet)
END
