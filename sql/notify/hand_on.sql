-- Handles the messages that wait for addresses which have left the configuration. None is deleted, since an address
-- may come back.
WITH addresses AS (
    SELECT a.* FROM settings, jsonb_to_recordset(addresses) AS a (subscriber text, address_key text)
),
orphans AS (
    SELECT * FROM outbox
    WHERE sent_at IS NULL AND NOT handed_on AND position NOT IN (SELECT position FROM waiting_messages)
),
-- These rows may never be sent, so they give up their tokens now. If one is sent after all, it is written again.
marked AS (
    UPDATE outbox
    SET handed_on = true, body = without_tokens(body), alert = CAST(without_tokens(CAST(alert AS text)) AS jsonb)
    WHERE position IN (SELECT position FROM orphans)
),
-- If the subscriber is gone too, perhaps renamed, a flood that never reached them is news to whoever watches it now.
reopened AS (
    UPDATE alarms SET settled = false
    WHERE closed_at > :news_from AND alarm_id IN (
        SELECT (mention ->> 'alarm_id')::bigint FROM orphans, jsonb_array_elements(alert -> 'mentions') AS mention
        WHERE subscriber NOT IN (SELECT subscriber FROM addresses))
)
-- Otherwise the subscriber's other addresses get what they have not had, so that fixing a mistyped URL loses nothing.
INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, alert, digest, created_at)
SELECT message_id, subscriber, a.address_key, kind, tone, title, body, html, alert, digest, created_at
FROM orphans JOIN addresses a USING (subscriber)
ORDER BY position
ON CONFLICT DO NOTHING
