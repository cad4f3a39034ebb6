-- The parts of a window that lie in a season.
SELECT lower(span) AS start, upper(span) AS "end"
FROM unnest((
    SELECT range_agg(tstzrange(hour, hour + '1 hour'))
    FROM generate_series(:start, :end - interval '1 second', '1 hour') AS hour
    WHERE in_season(:season_from, :season_to, :timezone, hour)
)) AS span
