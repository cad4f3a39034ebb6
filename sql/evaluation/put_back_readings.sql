WITH failed AS (
    SELECT * FROM json_to_recordset(:failed) AS f (series_id int, seen_to timestamptz, changed_from timestamptz)
),
rewound AS (
    UPDATE alarm_memory a SET readings_seen_to = seen_to FROM failed WHERE a.series_id = failed.series_id
)
INSERT INTO unjudged_readings SELECT series_id, changed_from FROM failed
