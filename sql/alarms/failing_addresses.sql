SELECT subscriber, address_key, count(*) AS waiting, max(attempts) AS attempts, min(failing_since) AS since,
       (array_agg(error ORDER BY position DESC) FILTER (WHERE error IS NOT NULL))[1] AS error,
       bool_or(delivered_to <> '{}') AS is_partial
FROM waiting_messages
GROUP BY subscriber, address_key
HAVING max(attempts) > 0
ORDER BY subscriber, address_key
