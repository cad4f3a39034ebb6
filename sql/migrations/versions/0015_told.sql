-- What each subscriber was last told now includes levels, their own reminder clock and their own acknowledgement.

COMMENT ON COLUMN alarms.acknowledged_by IS
    'The subscriber whose link last acknowledged it. With `riverwatch ack`, which counts for everyone, it is null.';

ALTER TABLE notified RENAME worsenings TO times_worsened;
ALTER TABLE notified RENAME worded_rank TO shown_rank;
ALTER TABLE notified RENAME muted TO was_held;
ALTER TABLE notified RENAME raised_at TO unanswered_since;
ALTER TABLE notified
    ALTER unanswered_since DROP NOT NULL,
    ADD level double precision,
    ADD highest_level double precision,
    ADD updates text[] NOT NULL DEFAULT '{}',
    ADD doublings int NOT NULL DEFAULT 0,
    ADD is_acknowledged boolean NOT NULL DEFAULT false,
    ADD stepped_at timestamptz;
COMMENT ON TABLE notified IS 'What a subscriber was last told about an alarm, and whether they have acknowledged it.';
COMMENT ON COLUMN notified.highest_level IS 'The highest level that they were told. Steps are measured from it.';
COMMENT ON COLUMN notified.updates IS 'The keys of the updates, such as a crest, that they have been told.';
COMMENT ON COLUMN notified.doublings IS 'How often the wait between reminders has doubled since the last worse news.';
COMMENT ON COLUMN notified.unanswered_since IS 'The time of the first unanswered message, which escalation waits from.';
COMMENT ON COLUMN notified.stepped_at IS 'When a step last cancelled acknowledgements, and with them older links.';

-- Until now, every acknowledgement counted for everyone, and the levels that were told were not kept. Steps are
-- measured from the highest level so far, so that the upgrade itself sends nothing.
UPDATE notified n
SET is_acknowledged = a.acknowledged_at IS NOT NULL,
    unanswered_since = CASE WHEN a.acknowledged_at IS NULL AND NOT (a.kind = 'flood' AND n.rank < 2) AND n.rank >= 0
                            THEN n.unanswered_since END,
    highest_level = CASE WHEN a.kind IN ('flood', 'forecast') THEN (a.detail ->> 'crest')::float
                         WHEN a.kind = 'rule' THEN i.newest_value END
FROM alarms a JOIN inventory i USING (series_id)
WHERE a.alarm_id = n.alarm_id AND NOT a.settled;

-- Each subscriber had one reminder clock. Their open alarms carry on from it.
UPDATE notified n
SET told_at = greatest(n.told_at, c.last_message_at), doublings = least(c.reminders, 20)
FROM reminder_clocks c, alarms a
WHERE c.subscriber = n.subscriber AND a.alarm_id = n.alarm_id AND NOT a.settled;
DROP TABLE reminder_clocks;

ALTER TABLE gatherings RENAME TO batches;
COMMENT ON TABLE batches IS 'When each subscriber''s batch of silent gauges, crests, ends or falls is to be sent.';

CREATE TABLE subscriber_contacts (
    subscriber text PRIMARY KEY,
    address_keys text[] NOT NULL,
    chain text[] NOT NULL
);
COMMENT ON TABLE subscriber_contacts IS 'Each subscriber''s place in the configuration, as of the last evaluation.';
COMMENT ON COLUMN subscriber_contacts.address_keys IS 'The addresses that have been told what is open.';
COMMENT ON COLUMN subscriber_contacts.chain IS 'The subscribers for whom this one''s acknowledgement counts.';
INSERT INTO subscriber_contacts
SELECT subscriber, array_agg(address_key), ARRAY[subscriber]
FROM settings, jsonb_to_recordset(addresses) AS address (subscriber text, address_key text)
GROUP BY subscriber;

ALTER TABLE ack_tokens RENAME worsenings TO times_worsened;
ALTER TABLE ack_tokens ADD issued_at timestamptz;
UPDATE ack_tokens SET issued_at = expires_at - interval '168 hours';
ALTER TABLE ack_tokens ALTER issued_at SET NOT NULL;
