-- The lateral subquery reads one index range for each series, since the primary key starts with series_id.
SELECT day, sum(rows)::bigint AS rows, count(DISTINCT site_code) FILTER (WHERE has_value) AS gauges_reporting,
       bit_xor(checksum) AS checksum
FROM series s
CROSS JOIN LATERAL (
    SELECT observed_at::date AS day, count(*) AS rows, count(value) > 0 AS has_value,
           bit_xor(hash_record_extended((observed_at, value, qualifiers, approval), series_id)) AS checksum
    FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at >= :start AND observed_at < :end
    GROUP BY 1
) per_series
GROUP BY day
