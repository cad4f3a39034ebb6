-- Acknowledges open alarms for the escalation chain of the subscriber :by, or for everyone if that is null.
-- Returns the alarms that it changed.
WITH acknowledged AS (
    UPDATE alarms SET acknowledged_at = :now, acknowledged_by = :by
    WHERE alarm_id = ANY (:alarm_ids) AND closed_at IS NULL
      -- It is not acknowledged for everyone already.
      AND (acknowledged_at IS NULL OR acknowledged_by IS NOT NULL)
    RETURNING alarm_id, series_id
),
stopped AS (
    -- Those whose reminders stop here are then told who stopped them.
    UPDATE notified
    SET is_acknowledged = true, unanswered_since = NULL,
        knows_acknowledged = coalesce(subscriber = CAST(:by AS text), true)
    WHERE alarm_id IN (SELECT alarm_id FROM acknowledged) AND NOT is_acknowledged
      AND (CAST(:by AS text) IS NULL OR subscriber = :by
           OR subscriber IN (SELECT unnest(chain) FROM subscriber_contacts WHERE subscriber = :by))
)
SELECT * FROM acknowledged ORDER BY alarm_id
