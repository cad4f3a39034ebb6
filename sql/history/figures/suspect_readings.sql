-- A run of suspect readings is a row of the day on which it started.
SELECT start_ts::date AS day, count(*) AS rows
FROM suspect_readings
WHERE start_ts >= :start AND start_ts < :end
GROUP BY 1
