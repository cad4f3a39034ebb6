-- Messages wait in a lane for each address and kind. A new one makes its lane due at once, whatever is backing off.
SELECT subscriber, address_key, kind, false AS is_orphan, max(attempts) AS attempts
FROM waiting_messages
GROUP BY subscriber, address_key, kind
-- No delay is as long as :longest_delay, unless the clock was put back.
HAVING bool_or(retry_at IS NULL OR retry_at <= :now OR retry_at > :now + :longest_delay)
UNION ALL
SELECT DISTINCT subscriber, address_key, kind, true, 0
FROM outbox WHERE sent_at IS NULL AND NOT handed_on AND position NOT IN (SELECT position FROM waiting_messages)
ORDER BY attempts
