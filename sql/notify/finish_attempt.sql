-- A message is sent once every recipient of its address has it. Its acknowledgement token is then removed.
UPDATE outbox
SET sent_at = :now, attempts = attempts + 1, error = NULL, retry_at = NULL, failing_since = NULL, named = '{}',
    body = without_tokens(body), alert = CAST(without_tokens(CAST(alert AS text)) AS jsonb)
WHERE position = ANY (:positions)
  AND cardinality(CAST(:recipients AS text[])) > 0 AND delivered_to @> CAST(:recipients AS text[]);

-- The others wait. Without an error, the address works, and only part of the message has yet to be sent.
UPDATE outbox
SET retry_at = :retry_at, error = :error,
    attempts = CASE WHEN :error IS NULL THEN 0 ELSE attempts + 1 END,
    failing_since = CASE WHEN :error IS NOT NULL THEN least(failing_since, :now) END
WHERE position = ANY (:positions) AND sent_at IS NULL
