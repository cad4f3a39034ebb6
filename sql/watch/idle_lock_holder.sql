-- The connection that has longest been idle in a transaction that changed or locked one of our tables.
SELECT pid, application_name, usename AS user_name, now() - state_change AS idle_for
FROM pg_stat_activity
WHERE datname = current_database()
  AND state LIKE 'idle in transaction%'
  AND state_change < now() - interval '30 seconds'
  AND pid IN (SELECT pid
              FROM pg_locks JOIN pg_class ON pg_class.oid = relation
              WHERE granted AND mode <> 'AccessShareLock' AND relnamespace = 'riverwatch'::regnamespace)
ORDER BY state_change
LIMIT 1
