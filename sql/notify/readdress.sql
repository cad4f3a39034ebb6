-- An address has left the configuration with messages waiting. They go to the subscriber's other addresses
-- that have not had them, so that mending a mistyped URL loses nothing.
WITH addresses AS (
    SELECT * FROM json_to_recordset(:addresses) AS a (subscriber text, address_key text)
),
orphans AS (
    DELETE FROM outbox
    WHERE sent_at IS NULL AND (subscriber, address_key) NOT IN (SELECT * FROM addresses)
    RETURNING *
)
INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, created_at)
SELECT message_id, subscriber, a.address_key, kind, tone, title, body, html, created_at
FROM orphans JOIN addresses a USING (subscriber)
ORDER BY position
ON CONFLICT DO NOTHING
