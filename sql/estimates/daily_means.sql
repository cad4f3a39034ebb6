-- Each series' daily means, as binary pairs of the day's number from :first and a float.
SELECT series_id, (SELECT string_agg(int4send(bucket_date - :first) || float8send(mean_value::float8), '')
                   FROM rollup_daily
                   WHERE series_id = wanted.series_id AND bucket_date BETWEEN :first AND :last)
FROM unnest(CAST(:series_ids AS int[])) AS wanted (series_id)
