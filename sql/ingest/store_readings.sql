-- Upserts the temporary table `incoming`, keeps what it replaces, and notes what that makes out of date.
-- The rows of the vacant series had nothing to replace, so they are in usgs_readings already, and only to be noted.
-- With complete_since, a fetched reading between then and its series' last incoming row that is not among them
-- has been left out. The second time in a row, it is withdrawn.
WITH extents AS MATERIALIZED (
    SELECT series_id, least(since, :complete_since) AS since, until,
           series_id = ANY (CAST(:vacant AS int[])) AS was_vacant
    FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
),
stored AS MATERIALIZED (
    SELECT r.*
    FROM extents e
    CROSS JOIN LATERAL (
        SELECT ctid AS row_id, * FROM usgs_readings
        WHERE series_id = e.series_id AND observed_at BETWEEN e.since AND e.until OFFSET 0
    ) r
    WHERE NOT was_vacant
),
compared AS MATERIALIZED (
    SELECT series_id, observed_at, i.value, i.qualifiers, i.approval, stored.row_id, value_changed, is_changed,
           i.series_id IS NULL AS is_left_out,
           -- A value that a file gave stays the file's, though USGS gives it too.
           :is_fetched AND (value_changed OR stored.is_fetched IS NOT FALSE) AS is_fetched
    FROM incoming i
    FULL JOIN stored USING (series_id, observed_at)
    CROSS JOIN LATERAL (
        SELECT i.value IS DISTINCT FROM stored.value AS value_changed,
               stored.row_id IS NULL OR (i.value, i.qualifiers, i.approval)
                   IS DISTINCT FROM (stored.value, stored.qualifiers, stored.approval) AS is_changed
    ) differences
    WHERE CASE WHEN i.series_id IS NULL THEN stored.is_fetched AND observed_at >= :complete_since
               ELSE is_changed OR NOT :is_fetched AND stored.is_fetched AND observed_at >= :recent END
),
-- What came before a successor sensor's time is not that sensor's to leave out.
left_out AS MATERIALIZED (
    SELECT c.*, EXISTS (SELECT FROM left_out_readings l
                        WHERE l.series_id = c.series_id AND l.observed_at = c.observed_at) AS is_withdrawn
    FROM compared c
    WHERE is_left_out
      AND observed_at > (SELECT coalesce(time_series_since, '-infinity') FROM series WHERE series_id = c.series_id)
),
settled AS (
    DELETE FROM left_out_readings l USING extents e
    WHERE l.series_id = e.series_id AND (l.observed_at BETWEEN e.since AND e.until OR l.observed_at < :recent)
),
noticed AS (
    INSERT INTO left_out_readings SELECT series_id, observed_at, :now FROM left_out WHERE NOT is_withdrawn
),
imported_too AS (
    UPDATE usgs_readings SET is_fetched = false
    WHERE NOT :is_fetched AND ctid = ANY (ARRAY(SELECT row_id FROM compared WHERE NOT is_changed AND NOT is_left_out))
),
changed AS NOT MATERIALIZED (
    SELECT series_id, observed_at, row_id, value_changed, is_left_out FROM compared WHERE is_changed AND NOT is_left_out
    UNION ALL
    SELECT series_id, observed_at, row_id, value_changed, is_left_out FROM left_out WHERE is_withdrawn
),
replaced AS (
    DELETE FROM usgs_readings
    WHERE ctid = ANY (ARRAY(SELECT row_id FROM changed WHERE row_id IS NOT NULL))
    RETURNING observed_at, series_id, value, qualifiers, approval
),
kept AS (
    INSERT INTO reading_revisions SELECT *, :now FROM replaced
),
added AS (
    INSERT INTO usgs_readings (observed_at, series_id, value, qualifiers, approval, is_fetched)
    SELECT observed_at, series_id, value, qualifiers, approval, is_fetched FROM compared
    WHERE is_changed AND NOT is_left_out AND (SELECT count(*) FROM replaced) >= 0  -- Makes the delete run first.
),
changed_days AS (
    SELECT series_id, min(observed_at) AS first_at, max(observed_at) AS last_at
    FROM changed WHERE value_changed
    GROUP BY series_id, date_bin('1 day', observed_at, timestamptz '2007-10-01 00:00+00')
    UNION ALL
    SELECT series_id, first_at, last_at
    FROM extents e, LATERAL (
        SELECT min(observed_at) AS first_at, max(observed_at) AS last_at FROM usgs_readings
        WHERE series_id = e.series_id AND observed_at BETWEEN e.since AND e.until AND value IS NOT NULL
        GROUP BY date_bin('1 day', observed_at, timestamptz '2007-10-01 00:00+00')
    ) copied
    WHERE was_vacant
),
-- A changed value bears on every check up to the next usable reading, which may be days later.
reach AS MATERIALIZED (
    SELECT days.*, (SELECT min(observed_at) FROM usgs_readings
                    WHERE series_id = days.series_id AND observed_at > last_at AND value IS NOT NULL) AS next_usable
    FROM changed_days days
),
unjudged AS (
    INSERT INTO unjudged_readings AS u SELECT series_id, min(first_at) FROM reach GROUP BY series_id
    ON CONFLICT (series_id) DO UPDATE SET since = least(u.since, excluded.since)
),
marks AS (
    SELECT 'rollup_15m' AS asset, series_id, first_at, last_at FROM reach
    UNION ALL
    SELECT 'suspect_readings', series_id, first_at, last_at FROM reach JOIN series USING (series_id)
    WHERE parameter_code <> '00060'  -- Only heights are screened, and most other series are discharge.
    UNION ALL
    SELECT 'check_results', series_id, lower(span), upper(span) - interval '1 microsecond'
    FROM reach JOIN inventory USING (series_id), unnest(fetched * tstzmultirange(tstzrange(first_at, next_usable))) AS span
    UNION ALL
    SELECT 'outages', series_id, detected_start, detected_start
    FROM reach, LATERAL (
        SELECT detected_start FROM outages
        WHERE series_id = reach.series_id AND confirmed_at >= first_at
          AND tstzrange(first_at, next_usable) @> detected_start OFFSET 0
    ) after_this_reading
),
-- include: history/_note_outdated.sql
SELECT count(*) FILTER (WHERE row_id IS NULL) AS new, count(row_id) FILTER (WHERE NOT is_left_out) AS revised,
       count(*) FILTER (WHERE is_left_out) AS withdrawn,
       ARRAY(SELECT DISTINCT series_id FROM reach) AS series_ids
FROM changed
