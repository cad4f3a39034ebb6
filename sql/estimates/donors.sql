-- The watched stage series that are reporting.
SELECT series_id, newest_at
FROM series JOIN inventory USING (series_id)
WHERE watched AND parameter_code = :stage AND newest_at + stale_after >= :now
