INSERT INTO alarm_memory
SELECT * FROM json_populate_recordset(NULL::alarm_memory, :memories)
ON CONFLICT (series_id) DO UPDATE SET in_progress = excluded.in_progress, memory = excluded.memory
