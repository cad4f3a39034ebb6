-- The days that a chunk's work touches, up to the last closed bucket.
-- include: history/_work.sql
,
days AS MATERIALIZED (
    SELECT series_id, day AS since, least(day + interval '1 day', :closed) AS until, frozen @> day AS is_frozen
    FROM work, unnest(spans) AS span,
         generate_series(date_trunc('day', lower(span)), upper(span) - interval '15 minutes', '1 day') AS day
    GROUP BY 1, 2, 4
)
