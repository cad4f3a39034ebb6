-- The next rows to store, each with the reason, if any, to skip it. Where the value is the stored one,
-- the labels that the file does not give are the stored ones too.
SELECT q.series_id, q.observed_at, q.value,
       coalesce(string_to_array(q.qualifiers, ','), CASE WHEN is_same THEN stored.qualifiers END) AS qualifiers,
       coalesce(q.approval, CASE WHEN is_same THEN stored.approval END) AS approval,
       CASE WHEN is_too_early THEN 'from before the series followed their sensor'
            WHEN is_switch THEN NULL
            WHEN stored.approval = 'Approved' AND q.approval = 'Provisional'
                THEN 'provisional where an approved reading is stored'
            WHEN q.value IS NULL AND stored.value IS NOT NULL AND coalesce(q.qualifiers, '') = '' AND q.approval IS NULL
                THEN 'empty where a value is stored' END AS skipped
FROM import_queue q
LEFT JOIN LATERAL (
    SELECT * FROM usgs_readings WHERE series_id = q.series_id AND observed_at = q.observed_at OFFSET 0
) stored ON true
CROSS JOIN LATERAL (SELECT q.value IS NOT DISTINCT FROM stored.value) AS compared (is_same)
WHERE position > :done AND position <= :done + :size
