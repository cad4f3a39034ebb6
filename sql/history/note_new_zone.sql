-- Some gauges' days now begin at another time, so readings move between each stored day and those beside it.
WITH marks AS (
    SELECT 'daily_values' AS asset, series_id, local_date::timestamptz - interval '12 hours' AS first_at,
           least(local_date::timestamptz + interval '36 hours', :now) AS last_at
    FROM series JOIN daily_values USING (series_id)
    WHERE site_code = ANY (:sites)
),
-- include: history/_note_outdated.sql
SELECT
