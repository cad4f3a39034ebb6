INSERT INTO notified
SELECT * FROM json_populate_recordset(NULL::notified, :notified)
ON CONFLICT (alarm_id, subscriber) DO UPDATE
    SET rank = excluded.rank, worsenings = excluded.worsenings, raised_at = excluded.raised_at,
        told_at = excluded.told_at, closed = excluded.closed, muted = excluded.muted, escalated = excluded.escalated,
        worded_rank = excluded.worded_rank, knows_acknowledged = excluded.knows_acknowledged;

DELETE FROM reminder_clocks;
INSERT INTO reminder_clocks SELECT * FROM json_populate_recordset(NULL::reminder_clocks, :clocks);

DELETE FROM gatherings;
INSERT INTO gatherings SELECT * FROM json_populate_recordset(NULL::gatherings, :gatherings)
