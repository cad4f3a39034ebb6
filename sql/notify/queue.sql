-- The messages of one kind that wait for one address, oldest first.
SELECT * FROM outbox
WHERE sent_at IS NULL AND (subscriber, address_key, kind) = (:subscriber, :key, :kind)
ORDER BY position
