-- The series that lack readings in a window, each with the whole days around what it lacks, so that
-- many share a request. Forgets what is lacking for series that are no longer fetched.
WITH forgotten AS (
    DELETE FROM outdated o USING series s
    WHERE o.asset = 'usgs_readings' AND o.series_id = s.series_id AND NOT (s.watched AND s.source = 'usgs')
)
SELECT series_id, site_code, parameter_code, time_series_id, time_series_since,
       greatest(date_trunc('day', lower(due)), :start) AS since,
       least(date_trunc('day', upper(due) - interval '15 minutes') + interval '1 day', :end) AS until
FROM outdated
JOIN series USING (series_id)
CROSS JOIN LATERAL (SELECT spans * tstzmultirange(tstzrange(:start, :end))) AS inside (due)
WHERE asset = 'usgs_readings' AND watched AND source = 'usgs' AND NOT isempty(due)
ORDER BY site_code, parameter_code
