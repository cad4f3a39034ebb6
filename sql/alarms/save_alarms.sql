-- In order of id, so that an alarm is closed before its successor opens.
INSERT INTO alarms
SELECT * FROM json_populate_recordset(NULL::alarms, :alarms) ORDER BY alarm_id
ON CONFLICT (alarm_id) DO UPDATE
    SET rank = excluded.rank, worsenings = excluded.worsenings, evidence_at = excluded.evidence_at,
        closed_at = excluded.closed_at, withdrawn = excluded.withdrawn, acknowledged_at = excluded.acknowledged_at,
        acknowledged_by = excluded.acknowledged_by, settled = excluded.settled, detail = excluded.detail
