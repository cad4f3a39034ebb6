-- The subscribers with an alert that has been tried, and has reached none of their addresses.
SELECT DISTINCT subscriber FROM waiting_messages w
WHERE kind = 'alert' AND attempts > 0 AND NOT EXISTS (
    SELECT FROM outbox o
    WHERE (o.message_id, o.subscriber) = (w.message_id, w.subscriber) AND (o.sent_at IS NOT NULL OR o.delivered_to <> '{}'))
ORDER BY subscriber
