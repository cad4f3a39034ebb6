-- These series follow another sensor now. The old one's readings move to the revisions,
-- and the same days are to be fetched again.
WITH removed AS (
    DELETE FROM usgs_readings WHERE series_id = ANY (:series_ids)
    RETURNING observed_at, series_id, value, qualifiers, approval
),
kept AS (
    INSERT INTO reading_revisions SELECT *, :now FROM removed
),
emptied AS (
    UPDATE inventory SET fetched = '{}', newest_at = NULL, newest_value = NULL WHERE series_id = ANY (:series_ids)
),
restarted AS (
    UPDATE series SET time_series_since = NULL, other_sensors = '[]', suppressed_above = NULL
    WHERE series_id = ANY (:series_ids)
),
marks AS (
    SELECT asset, series_id, lower(span) AS first_at, upper(span) - interval '1 microsecond' AS last_at
    FROM inventory, unnest(fetched) AS span,
         unnest(ARRAY['usgs_readings', 'check_results', 'rollup_15m', 'daily_values', 'suspect_readings']) AS asset
    WHERE series_id = ANY (:series_ids)
),
-- include: history/_note_outdated.sql
SELECT
