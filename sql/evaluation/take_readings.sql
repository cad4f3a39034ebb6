-- Takes the series whose readings or stages have changed, and returns those on which that can bear.
WITH taken AS (
    DELETE FROM unjudged_readings u
    USING series s, inventory i, monitoring_state m
    WHERE s.series_id = u.series_id AND i.series_id = u.series_id AND m.series_id = u.series_id
      -- An old newest reading may only be where a backfill has got to. It waits until a poll has looked for later ones.
      AND (NOT s.watched OR coalesce(i.newest_at >= :news_from, true) OR m.last_poll_succeeded >= :now - interval '1 hour'
           OR u.series_id IN (SELECT series_id FROM alarms WHERE NOT settled))
    RETURNING u.series_id, u.since, s.watched, s.thresholds, s.rules, i.newest_at,
              s.watched AND (s.thresholds <> '{}' OR s.rules <> '[]') AS is_judged
),
changed AS MATERIALIZED (
    SELECT taken.*, a.series_id IS NOT NULL AS is_remembered, greatest(since, :news_from) AS changed_from,
           -- A first look takes in a day. Later ones carry on from the last, but for what was never in question.
           CASE WHEN a.readings_seen_to IS NULL THEN least(newest_at - (:now - :news_from), :news_from)
                ELSE greatest(a.readings_seen_to, :earliest) END AS seen_to
    FROM taken LEFT JOIN alarm_memory a USING (series_id)
),
advanced AS (
    INSERT INTO alarm_memory AS a (series_id, readings_seen_to, in_progress, memory)
    SELECT series_id, CASE WHEN is_judged THEN newest_at END, false, '{}' FROM changed WHERE is_judged OR is_remembered
    ON CONFLICT (series_id) DO UPDATE
        SET readings_seen_to = excluded.readings_seen_to,
            memory = CASE WHEN excluded.readings_seen_to IS NULL THEN a.memory - 'known_ranks' ELSE a.memory END
                     - 'low_water_at'
)
SELECT series_id, seen_to, changed_from
FROM changed c
WHERE is_judged AND (
    rules <> '[]' OR series_id IN (SELECT series_id FROM alarms WHERE NOT settled) OR EXISTS (
        SELECT FROM usgs_readings r
        WHERE r.series_id = c.series_id AND r.observed_at BETWEEN least(seen_to, changed_from, newest_at) AND newest_at
          AND r.value >= (SELECT min(stage::numeric) FROM jsonb_each_text(thresholds) AS t (category, stage))
        OFFSET 0))
