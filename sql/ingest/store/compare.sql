-- Compares the temporary table `incoming` with the stored readings, and writes the temporary table `differences`.
--
--   new        Nothing is stored for this instant.
--   revised    The value, the qualifiers or the approval differ.
--   imported   A file repeats a recent reading from USGS. From now on USGS cannot withdraw it.
--   left_out   A complete reply from USGS lacks a recent reading that it once sent.
--
-- Rows that change nothing are not written.
CREATE TEMP TABLE differences ON COMMIT DROP AS
WITH stored AS MATERIALIZED (
    SELECT r.*
    FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
    CROSS JOIN LATERAL (
        SELECT ctid AS row_id, * FROM usgs_readings
        WHERE series_id = e.series_id AND observed_at BETWEEN e.since AND e.until OFFSET 0
    ) r
),
pairs AS (
    SELECT series_id, observed_at, i.value, i.qualifiers, i.approval, stored.row_id, value_changed,
           -- A value that a file gave stays the file's, even if USGS gives it too.
           i.is_fetched AND (value_changed OR stored.is_fetched IS NOT FALSE) AS is_fetched,
           CASE WHEN i.series_id IS NULL
                    THEN CASE WHEN stored.is_fetched AND observed_at >= :complete_since THEN 'left_out' END
                WHEN stored.row_id IS NULL THEN 'new'
                WHEN value_changed OR labels_changed THEN 'revised'
                WHEN stored.is_fetched AND NOT i.is_fetched AND observed_at >= :recent THEN 'imported'
           END AS kind
    FROM incoming i
    FULL JOIN stored USING (series_id, observed_at)
    CROSS JOIN LATERAL (
        SELECT i.value IS DISTINCT FROM stored.value AS value_changed,
               (i.qualifiers, i.approval) IS DISTINCT FROM (stored.qualifiers, stored.approval) AS labels_changed
    ) compared
)
SELECT * FROM pairs WHERE kind IS NOT NULL
