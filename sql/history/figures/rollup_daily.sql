-- Uptime is the mean of the gauges' series. Series 0 is the source, not a gauge.
SELECT bucket_date AS day, count(*) AS rows,
       round(avg(up_pct) FILTER (WHERE s.series_id > 0), 2)::float AS uptime_pct,
       count(DISTINCT site_code) FILTER (WHERE up_pct < 100 AND s.series_id > 0) AS gauges_stale,
       bit_xor(checksum) AS checksum
FROM series s
CROSS JOIN LATERAL (
    SELECT bucket_date, up_pct, hash_record_extended(d, 0) AS checksum FROM rollup_daily d
    WHERE series_id = s.series_id AND bucket_date >= CAST(:start AS date) AND bucket_date < CAST(:end AS date)
    OFFSET 0
) per_series
GROUP BY bucket_date
