-- Counts each part's failures in a row. A success clears the count.
WITH cleared AS (
    DELETE FROM failing_parts WHERE name = ANY (CAST(:succeeded AS text[]))
)
INSERT INTO failing_parts AS part (name, failures, failed_at)
SELECT unnest(CAST(:failed AS text[])), 1, :now
ON CONFLICT (name) DO UPDATE SET failures = part.failures + 1, failed_at = excluded.failed_at
