-- The NWS answers few requests, so they go in waves, and no forecast holds up a gauge that lacks its stages.
WITH asked AS (
    SELECT DISTINCT site_code, true AS by_its_past FROM refresh_jobs WHERE wave > 0
),
high AS (
    -- include: refresh/_high_water.sql
),
ordered AS (
    SELECT j.site_code, j.kind,
           CASE WHEN j.kind = 'forecasts' THEN CASE WHEN is_high THEN 4 ELSE 6 END
                WHEN is_high THEN 1
                WHEN n.site_code IS NULL OR n.unanswered_since IS NOT NULL THEN 2
                WHEN n.mismatch IS NOT NULL OR j.queued_at < :now - interval '6 hours' THEN 3
                ELSE 5 END AS wave
    FROM refresh_jobs j
    LEFT JOIN nws_gauges n USING (site_code)
    CROSS JOIN LATERAL (SELECT j.site_code IN (SELECT site_code FROM high) AS is_high) water
    WHERE j.wave > 0
)
UPDATE refresh_jobs j SET wave = ordered.wave
FROM ordered WHERE (j.site_code, j.kind) = (ordered.site_code, ordered.kind) AND j.wave <> ordered.wave
