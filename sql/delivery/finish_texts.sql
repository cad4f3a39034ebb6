-- Records an attempt at some waiting texts. One that has no error has reached all of its address's recipients.
UPDATE outbox o
SET delivered_to = tried.delivered_to, channel = tried.channel, error = tried.error, retry_at = tried.retry_at,
    attempts = o.attempts + (tried.error IS NOT NULL)::int,
    failing_since = CASE WHEN tried.error IS NOT NULL THEN least(o.failing_since, :now) END,
    sent_at = tried.sent_at, handed_on = tried.handed_on
FROM json_populate_recordset(NULL::outbox, :rows) tried
WHERE o.position = tried.position
