-- Alarms are computed afresh as conditions, and messages are written when they are sent.
-- 0020_conditions.py converts the stored rows between this file and its second half.

ALTER TABLE alarms
    ADD is_high_water boolean NOT NULL DEFAULT false,
    ADD state jsonb;
CREATE INDEX ON alarms (series_id, closed_at);
COMMENT ON COLUMN alarms.state IS 'Its condition and acknowledgements. The other columns repeat parts of this for SQL.';
COMMENT ON COLUMN alarms.is_high_water IS 'While it is open, its series is in high water. A private rule does not count.';

CREATE VIEW high_water AS
SELECT series_id, site_code, CASE WHEN kind = 'rule' THEN 0 ELSE rank END AS rank
FROM alarms JOIN series USING (series_id)
WHERE is_high_water AND closed_at IS NULL AND NOT settled AND watched;
COMMENT ON VIEW high_water IS 'One row for each open alarm that says that a series is in high water.';

CREATE VIEW applied_addresses AS
SELECT a.* FROM settings, jsonb_to_recordset(addresses) AS a (subscriber text, address_key text);
COMMENT ON VIEW applied_addresses IS 'The addresses of the configuration that was last applied.';

CREATE TABLE recipients (
    subscriber text NOT NULL,
    address_key text NOT NULL,
    recipient_key text NOT NULL,
    fingerprint text,
    is_pager boolean NOT NULL DEFAULT false,
    unusable text,
    unusable_since timestamptz,
    added_at timestamptz NOT NULL,
    record jsonb NOT NULL,
    attempts int NOT NULL DEFAULT 0,
    failing_since timestamptz,
    retry_at timestamptz,
    error text,
    failed_news text,
    PRIMARY KEY (subscriber, address_key, recipient_key)
) WITH (fillfactor = 60);
COMMENT ON TABLE recipients IS 'Each person, topic or channel that an address names. No URL is stored.';
COMMENT ON COLUMN recipients.fingerprint IS 'A short hash of the address with its variables filled in.';
COMMENT ON COLUMN recipients.record IS 'What they were last sent.';
COMMENT ON COLUMN recipients.attempts IS 'Attempts in a row that have failed.';

CREATE TABLE delivery_state (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    revision bigint NOT NULL DEFAULT 0,
    due_since timestamptz,
    backlog int NOT NULL DEFAULT 0
);
COMMENT ON COLUMN delivery_state.revision IS 'Counts changes to alarms and mutes, so that a delivery notices one.';
COMMENT ON COLUMN delivery_state.due_since IS 'Since when there may be a due message that has not been tried.';
COMMENT ON COLUMN delivery_state.backlog IS 'How many due messages a delivery is working through, or left untried.';
INSERT INTO delivery_state DEFAULT VALUES;

ALTER TABLE ack_tokens ADD levels jsonb NOT NULL DEFAULT '{}';
COMMENT ON COLUMN ack_tokens.levels IS 'By alarm_id, the highest level that the message gave.';
-- A link no longer covers an alarm that has since risen by a step.
UPDATE ack_tokens t
SET times_worsened = t.times_worsened || stepped.times_worsened, levels = stepped.levels
FROM (
    SELECT token_hash,
           coalesce(jsonb_object_agg(alarm_id::text, -1) FILTER (WHERE stepped_at > issued_at), '{}') AS times_worsened,
           coalesce(jsonb_object_agg(alarm_id::text, highest_level) FILTER (WHERE highest_level IS NOT NULL), '{}')
               AS levels
    FROM ack_tokens k JOIN notified n ON n.subscriber = k.subscriber AND k.times_worsened ? n.alarm_id::text
    GROUP BY token_hash
) stepped
WHERE stepped.token_hash = t.token_hash;

ALTER TABLE outbox ADD channel text, ADD sites text[] NOT NULL DEFAULT '{}';
COMMENT ON TABLE outbox IS 'The log of the messages that were sent, and the queue of digests.';
COMMENT ON COLUMN outbox.channel IS 'The service that took it. It is null for a message from before this was recorded.';
COMMENT ON COLUMN outbox.sites IS 'The gauges that an alert names.';
COMMENT ON COLUMN outbox.alert IS 'Whether an alert was urgent.';
COMMENT ON COLUMN outbox.handed_on IS 'It will never be sent, because another message has taken its place.';
UPDATE outbox o SET sites = ARRAY(
    SELECT DISTINCT site_code FROM jsonb_array_elements(alert -> 'mentions') AS mention
    JOIN alarms a ON a.alarm_id = (mention ->> 'alarm_id')::bigint JOIN series USING (series_id)
    WHERE site_code <> '' ORDER BY 1)
WHERE alert IS NOT NULL;

-- An end that is still waiting for an address is still to be told.
UPDATE alarms SET settled = false
WHERE alarm_id IN (SELECT (mention ->> 'alarm_id')::bigint FROM outbox, jsonb_array_elements(alert -> 'mentions') AS mention
                   WHERE sent_at IS NULL AND NOT handed_on);
