-- Addresses have left the configuration with messages waiting. Nothing is deleted, since they may come back.
WITH addresses AS (
    SELECT a.* FROM settings, jsonb_to_recordset(addresses) AS a (subscriber text, address_key text)
),
orphans AS (
    UPDATE outbox SET handed_on = true
    WHERE sent_at IS NULL AND NOT handed_on AND position NOT IN (SELECT position FROM waiting_messages)
    RETURNING *
),
-- If the subscriber is gone too, perhaps renamed, a flood that they never heard of is news to whoever watches it now.
reopened AS (
    UPDATE alarms SET settled = false
    WHERE closed_at > :news_from AND alarm_id IN (
        SELECT (mention ->> 'alarm_id')::bigint FROM orphans, jsonb_array_elements(alert -> 'mentions') AS mention
        WHERE subscriber NOT IN (SELECT subscriber FROM addresses))
)
-- Otherwise their other addresses get what they have not had, so that mending a mistyped URL loses nothing.
INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, alert, digest, created_at)
SELECT message_id, subscriber, a.address_key, kind, tone, title, body, html, alert, digest, created_at
FROM orphans JOIN addresses a USING (subscriber)
ORDER BY position
ON CONFLICT DO NOTHING
