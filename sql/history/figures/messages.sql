-- A message does not change once it has been sent.
SELECT count(*) AS rows, md5((count(*), max(sent_at))::text) AS checksum
FROM outbox
WHERE sent_at IS NOT NULL
