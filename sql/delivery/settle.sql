-- Marks ended alarms as needing no more messages, unless the alarms have changed since they were looked at.
UPDATE alarms SET settled = true
WHERE alarm_id IN (SELECT alarm_id FROM alarms WHERE alarm_id = ANY (:alarm_ids) AND closed_at IS NOT NULL
                   FOR UPDATE SKIP LOCKED)
  AND (SELECT revision FROM delivery_state) = :revision
