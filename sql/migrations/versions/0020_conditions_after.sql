-- The second half of 0020_conditions.sql, which runs once the stored rows have been converted.

ALTER TABLE alarms ALTER state SET NOT NULL, DROP evidence_at;
ALTER TABLE alarm_memory DROP readings_seen_to;
COMMENT ON TABLE alarm_memory IS 'What each series'' readings show, and its streak of checks.';

-- The first evaluation finds the episodes of the alarms that carry over.
INSERT INTO unjudged_readings
SELECT series_id, timestamptz '1800-01-01 00:00+00' FROM series
WHERE series_id <> 0 AND series_id IN (SELECT series_id FROM alarms WHERE NOT settled
                                       UNION SELECT series_id FROM alarm_memory WHERE in_progress)
ON CONFLICT (series_id) DO UPDATE SET since = excluded.since;

-- Waiting alerts are written afresh from the recipients' records. Those from schema 0003 are only text, and stay in
-- the queue, except for reminders that a later one repeats.
UPDATE outbox o SET handed_on = true, body = without_tokens(body), alert = CAST(without_tokens(alert::text) AS jsonb)
WHERE sent_at IS NULL AND (
    alert IS NOT NULL
    OR EXISTS (SELECT FROM outbox later
               WHERE (later.subscriber, later.address_key) = (o.subscriber, o.address_key)
                 AND later.sent_at IS NULL AND later.position > o.position
                 AND (later.digest = o.digest OR later.title LIKE 'Still: %' AND o.title LIKE 'Still: %')));

DROP VIEW waiting_messages;
ALTER TABLE outbox DROP named;
CREATE VIEW waiting_messages AS SELECT * FROM outbox WHERE sent_at IS NULL AND NOT handed_on;
COMMENT ON VIEW waiting_messages IS 'The digests that have yet to be sent.';

DROP TABLE notified, batches, subscriber_contacts, pager_incidents, address_checks;
DROP FUNCTION without_tokens;
