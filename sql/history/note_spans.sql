WITH marks AS (
    SELECT asset, series_id, since AS first_at, until - interval '1 microsecond' AS last_at
    FROM json_to_recordset(:spans) AS span (series_id int, since timestamptz, until timestamptz),
         unnest(:assets) AS asset
),
-- include: history/_note_outdated.sql
SELECT
