-- Takes the polled checks that alarms have not seen. An up check matters only to the source, and to a series in trouble.
WITH taken AS (
    DELETE FROM unjudged_checks RETURNING *
)
SELECT series_id, checked_at, is_up, error FROM taken
WHERE series_id IN (SELECT series_id FROM taken WHERE NOT is_up
                    UNION SELECT series_id FROM alarm_memory WHERE in_progress UNION SELECT 0)
ORDER BY position
