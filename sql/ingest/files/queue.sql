-- The rows to store, numbered: those of each chosen channel, and the withdrawal of each stored value
-- that came from a sensor it replaces, at an instant where it has no row of its own.
WITH taken AS (
    SELECT * FROM json_to_recordset(:taken) AS t (series_id int, channel int, after timestamptz, replaces int[])
),
queued AS (
    SELECT observed_at, series_id, value, qualifiers, approval, cardinality(replaces) > 0, observed_at <= after
    FROM taken JOIN import_rows USING (channel)
    UNION ALL
    SELECT DISTINCT theirs.observed_at, taken.series_id, NULL::numeric, NULL, NULL, true, false
    FROM taken
    CROSS JOIN unnest(replaces) AS replaced (channel)
    JOIN import_rows theirs ON theirs.channel = replaced.channel
    JOIN usgs_readings USING (series_id, observed_at, value)
    WHERE NOT EXISTS (SELECT FROM import_rows WHERE channel = taken.channel AND observed_at = theirs.observed_at)
)
INSERT INTO import_queue
SELECT row_number() OVER (ORDER BY series_id, observed_at), * FROM queued
