-- Takes the most urgent pending job and others of its kind. A job whose worker's lock is gone is pending again.
WITH pending AS MATERIALIZED (
    SELECT * FROM refresh_jobs WHERE worker IS NULL OR worker NOT IN (SELECT key FROM held_locks)
),
taken AS (
    SELECT site_code, kind, row_number() OVER (ORDER BY priority DESC, queued_at, site_code) AS place
    FROM pending
    WHERE kind = (SELECT kind FROM pending ORDER BY priority DESC, queued_at, kind DESC LIMIT 1)
)
UPDATE refresh_jobs j SET worker = :worker
FROM taken
WHERE (j.site_code, j.kind) = (taken.site_code, taken.kind)
  AND place <= coalesce((CAST(:batch_sizes AS json) ->> taken.kind)::int, 1)
RETURNING j.kind, j.site_code
