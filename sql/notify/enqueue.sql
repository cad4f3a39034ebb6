INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, alert, digest, created_at)
SELECT message_id, subscriber, address_key, kind, tone, title, body, html, alert, digest, :now
FROM json_populate_recordset(NULL::outbox, :rows)
ON CONFLICT DO NOTHING
