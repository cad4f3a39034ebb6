INSERT INTO notified
SELECT * FROM json_populate_recordset(NULL::notified, :told)
ON CONFLICT (alarm_id, subscriber) DO UPDATE
    SET told_at = excluded.told_at,
        times_worsened = excluded.times_worsened,
        rank = excluded.rank,
        shown_rank = excluded.shown_rank,
        level = excluded.level,
        highest_level = excluded.highest_level,
        updates = excluded.updates,
        closed = excluded.closed,
        doublings = excluded.doublings,
        unanswered_since = excluded.unanswered_since,
        escalated = excluded.escalated,
        is_acknowledged = excluded.is_acknowledged,
        knows_acknowledged = excluded.knows_acknowledged,
        stepped_at = excluded.stepped_at,
        was_held = excluded.was_held;

DELETE FROM batches;
INSERT INTO batches SELECT * FROM json_populate_recordset(NULL::batches, :batches)
