-- Addresses that have left the configuration are forgotten.
DELETE FROM address_checks c USING settings
WHERE NOT addresses @> jsonb_build_array(jsonb_build_object('subscriber', c.subscriber, 'address_key', c.address_key));

INSERT INTO address_checks
SELECT * FROM json_populate_recordset(NULL::address_checks, :checks)
ON CONFLICT (subscriber, address_key) DO UPDATE
    SET fingerprint = excluded.fingerprint, error = excluded.error, checked_at = excluded.checked_at
