-- Upserts the temporary table `incoming`, keeps what it replaces, and notes what that makes out of date.
WITH stored AS MATERIALIZED (
    SELECT r.*
    FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
    CROSS JOIN LATERAL (
        SELECT ctid AS row_id, * FROM usgs_readings
        WHERE series_id = e.series_id AND observed_at BETWEEN e.since AND e.until OFFSET 0
    ) r
),
changed AS MATERIALIZED (
    SELECT i.*, stored.row_id, i.value IS DISTINCT FROM stored.value AS value_changed
    FROM incoming i
    LEFT JOIN stored USING (series_id, observed_at)
    WHERE stored.row_id IS NULL
       OR (i.value, i.qualifiers, i.approval) IS DISTINCT FROM (stored.value, stored.qualifiers, stored.approval)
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
    INSERT INTO usgs_readings (observed_at, series_id, value, qualifiers, approval)
    SELECT observed_at, series_id, value, qualifiers, approval FROM changed
    WHERE (SELECT count(*) FROM replaced) >= 0  -- Makes the delete run first.
),
-- A changed value bears on every check up to the next usable reading, which may be days later.
reach AS MATERIALIZED (
    SELECT days.*, (SELECT min(observed_at) FROM usgs_readings
                    WHERE series_id = days.series_id AND observed_at > last_at AND value IS NOT NULL) AS next_usable
    FROM (SELECT series_id, min(observed_at) AS first_at, max(observed_at) AS last_at
          FROM changed WHERE value_changed
          GROUP BY series_id, date_bin('1 day', observed_at, timestamptz '2007-10-01 00:00+00')) days
),
unjudged AS (
    INSERT INTO unjudged_readings AS u SELECT series_id, min(first_at) FROM reach GROUP BY series_id
    ON CONFLICT (series_id) DO UPDATE SET since = least(u.since, excluded.since)
),
marks AS (
    SELECT 'rollup_15m' AS asset, series_id, first_at, last_at FROM reach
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
SELECT count(*) FILTER (WHERE row_id IS NULL) AS new, count(row_id) AS revised,
       ARRAY(SELECT DISTINCT series_id FROM reach) AS series_ids
FROM changed
