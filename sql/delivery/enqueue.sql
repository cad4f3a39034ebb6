-- A newer digest replaces any of its name that still waits.
UPDATE outbox SET handed_on = true
WHERE sent_at IS NULL AND digest = :digest
  AND (subscriber, address_key) IN (SELECT subscriber, address_key FROM json_populate_recordset(NULL::outbox, :to))
  AND message_id <> :message_id;

INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, digest, created_at)
SELECT :message_id, subscriber, address_key, :kind, :tone, :title, :body, :html, :digest, :now
FROM json_populate_recordset(NULL::outbox, :to)
ON CONFLICT DO NOTHING
