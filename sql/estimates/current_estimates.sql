-- The newest attempt at each series that is still silent, if it is recent and gave an estimate.
WITH
-- include: estimates/_silent_stages.sql
SELECT * FROM (
    SELECT DISTINCT ON (series_id) e.*
    FROM estimates e
    JOIN silent USING (series_id, last_seen_at, last_stage)
    WHERE at BETWEEN :now - :stands_for AND :now
      AND (CAST(:series_ids AS int[]) IS NULL OR series_id = ANY (:series_ids))
    ORDER BY series_id, at DESC
) newest
WHERE stage IS NOT NULL
