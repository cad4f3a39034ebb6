-- Extends the time in which a lack of readings means silence. What is new there needs checks,
-- unless the series has no usable reading yet: its first one will ask for them.
WITH gained AS (
    SELECT series_id, h.newest_at, range_agg(tstzrange(since, until)) - h.fetched AS spans
    FROM json_to_recordset(:spans) AS span (series_ids int[], since timestamptz, until timestamptz)
    CROSS JOIN unnest(series_ids) AS series_id
    JOIN inventory h USING (series_id)
    WHERE since < until
    GROUP BY series_id, h.newest_at, h.fetched
),
extended AS (
    UPDATE inventory h SET fetched = h.fetched + g.spans
    FROM gained g WHERE h.series_id = g.series_id AND NOT isempty(g.spans)
),
marks AS (
    SELECT 'check_results' AS asset, series_id, lower(span) AS first_at,
           upper(span) - interval '1 microsecond' AS last_at
    FROM gained, unnest(spans) AS span
    WHERE newest_at IS NOT NULL
),
-- include: history/_note_outdated.sql
SELECT
