-- Each address has a queue for each kind of message. A new message makes its queue due, even if older ones must wait.
SELECT subscriber, address_key, kind
FROM waiting_messages
GROUP BY subscriber, address_key, kind
-- A retry that is more than :longest_delay away means that the clock was put back.
HAVING bool_or(retry_at IS NULL OR retry_at <= :now OR retry_at > :now + :longest_delay)
ORDER BY max(attempts), min(position)
