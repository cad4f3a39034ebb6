-- An attempt either sends a message or moves its retry_at, and a delivery that attempts everything clears due_since.
SELECT settings.poll_every,
       source.last_poll_attempted AS polled_at,
       self_watch.evaluated_at,
       least((SELECT min(coalesce(retry_at, created_at)) FROM waiting_messages),
             (SELECT min(retry_at) FROM recipients WHERE attempts > 0),
             (SELECT due_since FROM delivery_state)) AS message_due_at
FROM settings, self_watch, monitoring_state source
WHERE source.series_id = 0
