-- Those that have ended go first, so that an alarm is closed before another with its key opens.
INSERT INTO alarms
SELECT * FROM json_populate_recordset(NULL::alarms, :alarms) ORDER BY closed_at IS NULL, alarm_id
ON CONFLICT (alarm_id) DO UPDATE
    SET rank = excluded.rank, worsenings = excluded.worsenings, opened_at = excluded.opened_at,
        closed_at = excluded.closed_at, withdrawn = excluded.withdrawn, acknowledged_at = excluded.acknowledged_at,
        acknowledged_by = excluded.acknowledged_by, settled = excluded.settled,
        is_high_water = excluded.is_high_water, detail = excluded.detail, state = excluded.state
