-- Ends jobs. One that failed, or left its gauge silent, waits twice as long each time. The readings of a gauge lost
-- in high water do not, since a poll looks only so far back, and late ones may hold a crest.
WITH results AS (
    SELECT * FROM json_to_recordset(:results) AS r (site_code text, error text, is_settled boolean)
),
done AS (
    DELETE FROM refresh_jobs j USING results r WHERE j.site_code = r.site_code AND j.kind = :kind
)
INSERT INTO refresh_state (site_code, kind, refreshed_at, attempts, retry_at, error)
SELECT r.site_code, :kind, CASE WHEN r.error IS NULL THEN :now ELSE was.refreshed_at END,
       CASE WHEN is_settled THEN 0 ELSE coalesce(was.attempts, 0) + 1 END,
       CASE WHEN NOT is_settled AND :kind = 'readings' AND r.site_code IN (SELECT site_code FROM high_water) THEN :now + :first_delay
            WHEN NOT is_settled
            THEN :now + least(:first_delay * 2 ^ least(coalesce(was.attempts, 0), 10), :longest_delay) END,
       r.error
FROM results r
LEFT JOIN refresh_state was ON was.site_code = r.site_code AND was.kind = :kind
ON CONFLICT (site_code, kind) DO UPDATE
    SET refreshed_at = excluded.refreshed_at, attempts = excluded.attempts,
        retry_at = excluded.retry_at, error = excluded.error
