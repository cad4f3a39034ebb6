-- The next rows to store, grouped by series and by the reason, if any, to skip them.
WITH batch AS MATERIALIZED (
    SELECT * FROM import_queue WHERE position > :done AND position <= :done + :size
),
extents AS (
    SELECT series_id, min(observed_at) AS since, max(observed_at) AS until FROM batch GROUP BY series_id
),
-- Most imports are of a time that has no readings yet, and then no row needs to be looked up.
occupied AS MATERIALIZED (
    SELECT series_id FROM extents e
    WHERE EXISTS (SELECT FROM usgs_readings WHERE series_id = e.series_id AND observed_at BETWEEN since AND until)
),
-- Where the value is the stored one, the labels that the file does not give are the stored ones too.
compared AS (
    SELECT q.series_id, q.observed_at, q.value,
           coalesce(string_to_array(q.qualifiers, ','), CASE WHEN is_same THEN stored.qualifiers END) AS qualifiers,
           coalesce(q.approval, CASE WHEN is_same THEN stored.approval END) AS approval,
           CASE WHEN is_too_early THEN 'from before the series followed their sensor'
                WHEN is_switch THEN NULL
                WHEN stored.approval = 'Approved' AND q.approval = 'Provisional'
                    THEN 'provisional where an approved reading is stored'
                WHEN q.value IS NULL AND stored.value IS NOT NULL AND coalesce(q.qualifiers, '') = ''
                     AND q.approval IS NULL
                    THEN 'empty where a value is stored' END AS skipped
    FROM batch q
    LEFT JOIN LATERAL (
        SELECT * FROM usgs_readings
        WHERE q.series_id IN (TABLE occupied) AND series_id = q.series_id AND observed_at = q.observed_at
        OFFSET 0
    ) stored ON true
    CROSS JOIN LATERAL (SELECT q.value IS NOT DISTINCT FROM stored.value) AS value_test (is_same)
)
-- `lines` is the text that `store.Encoded` holds. Writing it here spares making each row a Python object and back.
SELECT series_id, skipped, count(*) AS readings, min(observed_at) AS since, max(observed_at) AS until,
       string_agg(
           replace(
               concat(series_id, E'\tf\t', observed_at, E'\t', value, E'\t', nullif(qualifiers, '{}'), E'\t', approval),
               '\', '\\'
           ) || E'\n',
           ''
       ) AS lines
FROM compared
GROUP BY series_id, skipped
