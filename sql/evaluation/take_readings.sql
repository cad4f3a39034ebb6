-- Takes the series whose readings or stages have changed, and returns those on whose alarms that could bear.
--
-- Most rivers are calm, so this statement rules them out on a few readings each. Its tests are looser than the
-- alarm rules: it may return a series that raises nothing, and must never leave out one that would.
WITH taken AS (
    DELETE FROM unjudged_readings u
    USING series s, inventory i, monitoring_state m
    WHERE s.series_id = u.series_id AND i.series_id = u.series_id AND m.series_id = u.series_id
      -- An old newest reading may only be where a backfill has got to. It waits until a poll has looked for later ones.
      AND (NOT s.watched OR coalesce(i.newest_at >= :news_from, true) OR m.last_poll_succeeded >= :now - interval '1 hour'
           OR u.series_id IN (SELECT series_id FROM alarms WHERE NOT settled))
    RETURNING u.series_id, u.since, s.thresholds, s.rules, i.newest_at, s.parameter_code = ANY (:levels) AS is_level,
              s.watched AND (s.thresholds <> '{}' OR s.rules <> '[]' OR s.parameter_code = ANY (:levels)) AS is_judged
),
changed AS MATERIALIZED (
    SELECT taken.*, a.series_id IS NOT NULL AS is_remembered, a.memory ->> 'drop' IS NOT NULL AS has_dropped,
           greatest(since, :news_from) AS changed_from,
           -- A first look takes in a day. Later ones carry on from the last.
           CASE WHEN a.readings_seen_to IS NULL THEN least(newest_at - (:now - :news_from), :news_from)
                ELSE greatest(a.readings_seen_to, :earliest) END AS seen_to,
           a.readings_seen_to IS NULL AND thresholds = '{}' AS has_been_calm,
           CASE WHEN thresholds <> '{}'
                THEN (SELECT min(stage::numeric) FROM jsonb_each_text(thresholds) AS t (category, stage)) END
               AS lowest_stage
    FROM taken LEFT JOIN alarm_memory a USING (series_id)
),
-- The extremes of the changed readings, with enough before them to show a fast rise or, near a flood, a stuck sensor.
lately AS MATERIALIZED (
    SELECT c.*, unseen.since AS unseen_from, extremes.*
    FROM changed c
    CROSS JOIN LATERAL (
        SELECT least(changed_from, newest_at, CASE WHEN NOT has_been_calm THEN seen_to END) AS since
    ) unseen
    CROSS JOIN LATERAL (
        SELECT max(value) AS highest, min(value) AS lowest,
               max(value) FILTER (WHERE observed_at >= unseen.since) AS highest_new,
               count(value) FILTER (WHERE observed_at < unseen.since) = 0 AS follows_gap
        FROM usgs_readings
        WHERE series_id = c.series_id AND observed_at <= newest_at AND observed_at >= unseen.since
              - CASE WHEN lowest_stage IS NULL THEN interval '1 hour' ELSE interval '6 hours' END
    ) extremes
    WHERE is_judged
),
wanted AS MATERIALIZED (
    SELECT series_id, seen_to, changed_from
    FROM lately l
    WHERE CASE
        WHEN rules <> '[]' OR has_dropped OR series_id IN (SELECT series_id FROM alarms WHERE NOT settled) THEN true
        WHEN NOT is_level THEN highest >= lowest_stage
        -- A flood stage is near.
        WHEN highest + :hours_to_flood * (highest - lowest) >= lowest_stage THEN true
        -- A fast rise, a spike or a drop.
        WHEN highest - lowest >= :fast_feet THEN true
        -- A river that is not rising cannot begin a far rise.
        WHEN highest_new < highest OR (highest_new = lowest AND NOT follows_gap) THEN false
        -- A far rise is above the whole month before. A few higher readings may be spikes, so this looks for 24.
        WHEN EXISTS (SELECT FROM usgs_readings
                     WHERE series_id = l.series_id AND value >= highest_new
                       AND observed_at BETWEEN newest_at - :month AND unseen_from - :recent
                     ORDER BY observed_at DESC OFFSET 24) THEN false
        ELSE EXISTS (SELECT FROM usgs_readings
                     WHERE series_id = l.series_id AND value <= highest_new - :far_feet
                       AND observed_at BETWEEN unseen_from - :month AND newest_at)
    END
),
advanced AS (
    INSERT INTO alarm_memory AS a (series_id, readings_seen_to, in_progress, memory)
    SELECT series_id, CASE WHEN is_judged THEN newest_at END, false, '{}'
    FROM changed
    WHERE is_remembered OR (is_judged AND thresholds <> '{}') OR series_id IN (SELECT series_id FROM wanted)
    ON CONFLICT (series_id) DO UPDATE
        SET readings_seen_to = excluded.readings_seen_to,
            memory = CASE WHEN excluded.readings_seen_to IS NULL THEN a.memory - 'known_ranks' ELSE a.memory END
                     - 'low_water_at'
)
TABLE wanted
