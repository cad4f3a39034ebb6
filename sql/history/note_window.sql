-- Marks a whole window as out of date, as far as each series has anything in it.
WITH marks AS (
    SELECT CAST(:asset AS text) AS asset, series_id, greatest(:start, first_at) AS first_at,
           least(:end - interval '1 microsecond', last_at) AS last_at
    FROM series s
    JOIN inventory h USING (series_id)
    CROSS JOIN LATERAL (
        SELECT min(checked_at) AS first_at, max(checked_at) AS last_at FROM check_results WHERE series_id = s.series_id
        UNION ALL
        SELECT min(observed_at), max(observed_at) FROM usgs_readings WHERE series_id = s.series_id
        UNION ALL
        SELECT lower(h.fetched), upper(h.fetched)
    ) extent
    WHERE first_at IS NOT NULL AND (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
),
-- include: history/_note_outdated.sql
SELECT
