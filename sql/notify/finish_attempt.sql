-- A message is sent once every recipient of its address has it.
UPDATE outbox o
SET attempts = attempts + 1, sent_at = CASE WHEN is_done THEN :now END,
    error = CASE WHEN NOT is_done THEN :error END, retry_at = CASE WHEN NOT is_done THEN :retry_at END,
    failing_since = CASE WHEN NOT is_done THEN least(failing_since, :now) END
FROM (SELECT position, delivered_to <> '{}' AND delivered_to @> CAST(:recipients AS text[]) AND :recipients <> '{}'::text[]
                 AS is_done
      FROM outbox WHERE position = ANY (:positions)) tried
WHERE o.position = tried.position
