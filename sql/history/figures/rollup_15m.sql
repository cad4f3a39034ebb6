-- Uptime is the mean of the gauges' series, each of which is the mean of its quarter-hours. Series 0 is the source.
SELECT day, sum(rows)::bigint AS rows, round(avg(up_pct) FILTER (WHERE series_id > 0), 2)::float AS uptime_pct,
       bit_xor(checksum) AS checksum
FROM series s
CROSS JOIN LATERAL (
    SELECT bucket_ts::date AS day, count(*) AS rows, round(avg(up_pct), 2) AS up_pct,
           bit_xor(hash_record_extended((bucket_ts, checks, up_checks, down_events, readings, rtt_sum_ms,
                                         value_sum, min_value, max_value), series_id)) AS checksum
    FROM rollup_15m
    WHERE series_id = s.series_id AND bucket_ts >= :start AND bucket_ts < :end
    GROUP BY 1
) per_series
GROUP BY day
