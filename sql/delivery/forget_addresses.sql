-- Forgets the addresses that have left the configuration. The subscriber's other addresses get the digests that were
-- waiting for them, so that correcting a mistyped URL loses nothing.
WITH orphans AS (
    UPDATE outbox SET handed_on = true
    WHERE position IN (SELECT position FROM waiting_messages w
                       WHERE NOT EXISTS (SELECT FROM applied_addresses a
                                         WHERE (a.subscriber, a.address_key) = (w.subscriber, w.address_key)))
    RETURNING *
)
INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, digest, created_at)
SELECT message_id, subscriber, a.address_key, kind, tone, title, body, html, digest, created_at
FROM orphans JOIN applied_addresses a USING (subscriber)
ORDER BY position
ON CONFLICT DO NOTHING;

DELETE FROM recipients r
WHERE NOT EXISTS (SELECT FROM applied_addresses a WHERE (a.subscriber, a.address_key) = (r.subscriber, r.address_key))
