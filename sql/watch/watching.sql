-- A delivery attempt either sends a message or moves its retry_at, so the outbox shows what has not been attempted.
SELECT settings.poll_every,
       source.last_poll_attempted AS polled_at,
       self_watch.evaluated_at,
       (SELECT min(coalesce(retry_at, created_at)) FROM waiting_messages) AS message_due_at
FROM settings, self_watch, monitoring_state source
WHERE source.series_id = 0
