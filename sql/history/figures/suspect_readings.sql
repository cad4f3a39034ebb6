-- A run of suspect readings is a row of the day on which it started, and part of each day that it touches.
SELECT day::date AS day, count(*) FILTER (WHERE start_ts >= day) AS rows, bit_xor(hash_record_extended(s, 0)) AS checksum
FROM suspect_readings s, generate_series(date_trunc('day', start_ts), end_ts, '1 day') AS day
WHERE end_ts >= :start AND start_ts < :end
GROUP BY 1
