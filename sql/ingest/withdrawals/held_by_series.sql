-- The held withdrawal of each watched series that has one.
WITH
-- include: ingest/withdrawals/_held.sql
SELECT site_code, parameter_code, count(*) AS readings, min(observed_at) AS first_at, max(observed_at) AS last_at
FROM held JOIN series USING (series_id)
WHERE watched
GROUP BY site_code, parameter_code
ORDER BY site_code, parameter_code
