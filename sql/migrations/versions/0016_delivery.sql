ALTER TABLE outbox ADD named text[] NOT NULL DEFAULT '{}';
COMMENT ON COLUMN outbox.named IS 'While a long alert is sent in parts, each recipient and incident that has been sent.';

CREATE FUNCTION without_tokens(message text) RETURNS text IMMUTABLE
RETURN regexp_replace(message, '/ack/[A-Za-z0-9_-]{22}', '/ack/', 'g');
COMMENT ON FUNCTION without_tokens IS 'Removes the token from each acknowledgement link.';

UPDATE outbox SET body = without_tokens(body), alert = CAST(without_tokens(CAST(alert AS text)) AS jsonb)
WHERE (sent_at IS NOT NULL OR handed_on) AND alert IS NOT NULL;

ALTER TABLE pager_incidents ADD position bigint GENERATED ALWAYS AS IDENTITY;
COMMENT ON COLUMN pager_incidents.position IS 'The order in which they were opened. A reminder goes to the latest.';

CREATE TABLE address_checks (
    subscriber text NOT NULL,
    address_key text NOT NULL,
    fingerprint text NOT NULL,
    error text,
    checked_at timestamptz NOT NULL,
    PRIMARY KEY (subscriber, address_key)
);
COMMENT ON TABLE address_checks IS 'Whether each address could be used, when a process that delivers last saw it change.';
COMMENT ON COLUMN address_checks.fingerprint IS 'A short hash of the address with its variables filled in.';
