-- Gives some addresses the recipients that their URLs now name. One that takes the place of another inherits its record.
WITH named AS (
    SELECT * FROM json_populate_recordset(NULL::recipients, :recipients)
),
replaced AS (
    DELETE FROM recipients r
    WHERE (subscriber, address_key) IN (SELECT subscriber, address_key FROM named)
      AND NOT EXISTS (SELECT FROM named n WHERE (n.subscriber, n.address_key, n.recipient_key)
                                                = (r.subscriber, r.address_key, r.recipient_key))
    RETURNING *
)
INSERT INTO recipients AS r (subscriber, address_key, recipient_key, fingerprint, is_pager, unusable, unusable_since,
                             added_at, record)
SELECT DISTINCT ON (subscriber, address_key, n.recipient_key)
       subscriber, address_key, n.recipient_key, n.fingerprint, n.is_pager, n.unusable,
       CASE WHEN n.unusable IS NOT NULL THEN :now END, coalesce(replaced.added_at, :now), coalesce(replaced.record, '{}')
FROM named n LEFT JOIN replaced USING (subscriber, address_key)
ON CONFLICT (subscriber, address_key, recipient_key) DO UPDATE
    SET fingerprint = excluded.fingerprint, is_pager = excluded.is_pager, unusable = excluded.unusable,
        unusable_since = CASE WHEN excluded.unusable IS NOT NULL THEN coalesce(r.unusable_since, :now) END,
        -- The URL has changed, so it may work now.
        retry_at = CASE WHEN r.fingerprint IS NULL THEN r.retry_at WHEN r.attempts > 0 THEN :now END
