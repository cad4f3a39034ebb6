-- An outage is a row of the day on which it started. It is open on each day at whose end it had not ended.
WITH days AS (
    SELECT day_start, day_start + interval '1 day' AS day_end
    FROM generate_series(:start, :end - interval '1 day', interval '1 day') AS day_start
),
in_window AS MATERIALIZED (
    SELECT start_ts, coalesce(end_ts, 'infinity') AS end_ts, hash_record_extended(outages, 0) AS checksum FROM outages
    WHERE start_ts < :end AND coalesce(end_ts, 'infinity') >= :start
)
SELECT day_start::date AS day,
       count(*) FILTER (WHERE start_ts >= day_start) AS rows,
       count(*) FILTER (WHERE end_ts >= day_end) AS outages_open,
       count(*) FILTER (WHERE end_ts < day_end) AS outages_ended,
       bit_xor(checksum) AS checksum
FROM days
LEFT JOIN in_window ON start_ts < day_end AND end_ts >= day_start
GROUP BY day_start
