-- Removes the early answers that have expired or whose gauge is now watched, and returns those that can be used.
WITH taken AS (
    DELETE FROM nws_early_answers
    WHERE answered_at <= :earliest OR site_code IN (SELECT site_code FROM gauges WHERE asks_nws)
    RETURNING *
),
usable AS (
    SELECT site_code, t.answered_at, t.answer::text
    FROM taken t
    JOIN gauges g USING (site_code)
    LEFT JOIN nws_gauges n USING (site_code)
    WHERE t.answered_at > :earliest AND t.url_hash = :url_hash AND t.nws_id IS NOT DISTINCT FROM g.nws_id
      AND coalesce(t.answered_at > n.answered_at, true)
),
no_longer_needed AS (
    DELETE FROM refresh_jobs
    WHERE kind = 'flood_stages' AND worker IS NULL AND site_code IN (SELECT site_code FROM usable)
)
SELECT * FROM usable
