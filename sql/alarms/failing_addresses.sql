-- An address is failing if its last alert or digest was not taken, or if it was found to be unusable.
WITH troubles AS (
    SELECT subscriber, address_key, least(max(attempts), 1) AS waiting, max(attempts) AS attempts,
           min(least(failing_since, unusable_since)) AS since, coalesce(min(error), min(unusable)) AS error,
           bool_or(attempts = 0 AND unusable IS NULL) AS is_partial
    FROM recipients
    WHERE (subscriber, address_key) IN (SELECT subscriber, address_key FROM recipients
                                        WHERE attempts > 0 OR unusable IS NOT NULL)
    GROUP BY subscriber, address_key
    UNION ALL
    SELECT subscriber, address_key, count(*), max(attempts), min(failing_since), min(error),
           bool_or(delivered_to <> '{}')
    FROM waiting_messages
    GROUP BY subscriber, address_key
    HAVING max(attempts) > 0
)
SELECT subscriber, address_key, sum(waiting)::int AS waiting, max(attempts) AS attempts, min(since) AS since,
       min(error) AS error, bool_and(is_partial) AS is_partial
FROM troubles
WHERE (subscriber, address_key) IN (TABLE applied_addresses) OR (SELECT addresses IS NULL FROM settings)
GROUP BY subscriber, address_key
ORDER BY subscriber, address_key
