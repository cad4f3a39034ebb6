-- Dagster's finished runs from before :cutoff, except those that hold a partition's last materialization:
-- deleting one of these would blank the partition in the UI. Dagster's tables are on the server's own search path.
SELECT run_id FROM runs
WHERE status IN ('SUCCESS', 'FAILURE', 'CANCELED') AND update_timestamp < :cutoff AT TIME ZONE 'UTC'
EXCEPT
SELECT run_id FROM event_logs
WHERE id IN (SELECT max(id) FROM event_logs
             WHERE dagster_event_type = 'ASSET_MATERIALIZATION' AND asset_key IS NOT NULL
             GROUP BY asset_key, partition)
