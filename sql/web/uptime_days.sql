-- The days on which each series was observed at all.
SELECT series_id, bucket_date, buckets, up_pct::float
FROM rollup_daily
WHERE series_id = ANY (:series_ids) AND bucket_date BETWEEN :first AND :last AND buckets > 0
