INSERT INTO told
SELECT * FROM json_populate_recordset(NULL::told, :told)
ON CONFLICT (alarm_id, subscriber) DO UPDATE
    SET rank = excluded.rank, raised_at = excluded.raised_at, told_at = excluded.told_at,
        closed = excluded.closed, muted = excluded.muted, escalated = excluded.escalated
