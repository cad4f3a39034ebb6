SELECT local_date AS day, count(*) AS rows, round(avg(coverage_pct), 2)::float AS coverage_pct,
       bit_xor(checksum) AS checksum
FROM series s
CROSS JOIN LATERAL (
    SELECT local_date, coverage_pct, hash_record_extended(d, 0) AS checksum FROM daily_values d
    WHERE series_id = s.series_id AND local_date >= CAST(:start AS date) AND local_date < CAST(:end AS date)
    OFFSET 0
) per_series
GROUP BY local_date
