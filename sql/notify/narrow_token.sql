-- Copies a token, keeping only some of its alarms.
INSERT INTO ack_tokens (token_hash, subscriber, times_worsened, issued_at, expires_at)
SELECT :narrowed_hash, subscriber,
       (SELECT coalesce(jsonb_object_agg(key, value), '{}') FROM jsonb_each(times_worsened)
        WHERE key::bigint = ANY (CAST(:alarm_ids AS bigint[]))),
       issued_at, :expires_at
FROM ack_tokens WHERE token_hash = :token_hash
