-- A gauge counts as stale on a day if any of its series had a down check. Series 0 is the source, not a gauge.
SELECT day, sum(rows)::bigint AS rows, sum(down)::bigint AS down_checks,
       count(DISTINCT site_code) FILTER (WHERE down > 0 AND series_id > 0) AS gauges_stale, bit_xor(checksum) AS checksum
FROM series s
CROSS JOIN LATERAL (
    SELECT checked_at::date AS day, count(*) AS rows, count(*) FILTER (WHERE status = 'down') AS down,
           bit_xor(hash_record_extended((checked_at, status, origin, rtt_ms), series_id)) AS checksum
    FROM check_results
    WHERE series_id = s.series_id AND checked_at >= :start AND checked_at < :end
    GROUP BY 1
) per_series
GROUP BY day
