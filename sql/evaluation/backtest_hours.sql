-- Of one day, the time in which each series is in season and has been fetched. Other time is not replayed.
SELECT series_id, lower(span) AS since, upper(span) AS until
FROM json_to_recordset(:series) AS s (series_id int, season_from int, season_to int)
JOIN inventory USING (series_id)
CROSS JOIN LATERAL unnest(fetched * (
    SELECT range_agg(tstzrange(hour, hour + '1 hour'))
    FROM generate_series(:start, :end - interval '1 second', '1 hour') AS hour
    WHERE in_season(season_from, season_to, :timezone, hour)
)) AS span
