SELECT subscriber, count(*) AS waiting, max(attempts) AS attempts, min(created_at) AS since, max(error) AS error
FROM outbox
WHERE sent_at IS NULL
GROUP BY subscriber, address_key
HAVING max(attempts) > 0
ORDER BY subscriber, address_key
