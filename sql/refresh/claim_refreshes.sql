-- Takes the most urgent pending job and others of its kind and wave. A job whose worker's lock is gone is pending
-- again. :batch_sizes names the kinds that can be fetched now.
WITH pending AS MATERIALIZED (
    SELECT * FROM refresh_jobs
    WHERE (worker IS NULL OR worker NOT IN (SELECT key FROM held_locks)) AND CAST(:batch_sizes AS jsonb) ? kind
),
taken AS (
    SELECT site_code, kind, row_number() OVER (ORDER BY priority DESC, queued_at, site_code) AS place
    FROM pending
    WHERE (kind, wave) = (SELECT kind, wave FROM pending
                          ORDER BY priority >= :manual DESC, wave, priority DESC, queued_at, kind DESC LIMIT 1)
)
UPDATE refresh_jobs j SET worker = :worker
FROM taken
WHERE (j.site_code, j.kind) = (taken.site_code, taken.kind)
  AND place <= (CAST(:batch_sizes AS jsonb) ->> taken.kind)::int
RETURNING j.kind, j.site_code, place
