-- What each of the sessions %(pids)s is doing, and who blocks it. Run by psycopg2 itself, hence the parameter's style.
-- The text of the blocker's query is left out, because it may hold a secret.
SELECT session.pid,
       session.state IS NULL OR session.state NOT LIKE 'idle%%' AS is_working,
       (SELECT format('connection %%s (%%s)', blocker.pid, concat_ws(', ',
                      nullif(blocker.application_name, ''),
                      'user ' || blocker.usename,
                      'from ' || host(blocker.client_addr),
                      blocker.state || to_char(blocker.state_change AT TIME ZONE 'UTC', '" since "HH24:MI:SS" UTC"')))
        FROM pg_stat_activity blocker
        WHERE blocker.pid = ANY (pg_blocking_pids(session.pid))
        ORDER BY blocker.xact_start
        LIMIT 1) AS blocker
FROM pg_stat_activity session
WHERE session.pid = ANY (%(pids)s)
