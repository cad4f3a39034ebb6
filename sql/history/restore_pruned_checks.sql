-- Derives pruned checks again for a chunk and a day on either side, because down events and outages
-- depend on their neighbours. They are the checks that were there before, so nothing becomes out of date.
WITH
-- include: history/_work.sql
,
wanted AS MATERIALIZED (
    SELECT series_id, fetched, pruned * (
        SELECT range_agg(tstzrange(date_trunc('day', lower(span)) - interval '1 day',
                                   date_trunc('day', upper(span)) + interval '2 days'))
        FROM unnest(spans) AS span
    ) AS days
    FROM work
    WHERE pruned && tstzrange(lower(spans) - interval '2 days', upper(spans) + interval '2 days')
),
spans AS (
    SELECT series_id, lower(span) AS since, upper(span) AS until, fetched FROM wanted, unnest(days) AS span
),
-- include: history/_derived_checks.sql
,
restored AS (
    UPDATE inventory h SET pruned = h.pruned - w.days FROM wanted w WHERE h.series_id = w.series_id
)
INSERT INTO check_results (checked_at, series_id, status, origin, error)
SELECT * FROM derived_rows
ON CONFLICT DO NOTHING
