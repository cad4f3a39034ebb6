-- Logs alerts that have been sent. The recipients of one address share a row.
INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, alert, channel, sites, created_at,
                    sent_at)
SELECT message_id, subscriber, address_key, 'alert', tone, title, body, alert, channel, sites, sent_at, sent_at
FROM json_populate_recordset(NULL::outbox, :rows)
ON CONFLICT DO NOTHING
