-- Whether any message waits for an address that has left the configuration, and has not yet been handed on.
SELECT EXISTS (
    SELECT FROM outbox
    WHERE sent_at IS NULL AND NOT handed_on AND position NOT IN (SELECT position FROM waiting_messages)
)
