-- Records how many due messages a delivery left untried. With none, nothing is due unless the alarms have changed since.
WITH outcome AS (
    SELECT CASE WHEN :backlog > 0 THEN coalesce(due_since, :now) WHEN revision <> :revision THEN due_since END AS due_since
    FROM delivery_state
)
UPDATE delivery_state d SET backlog = :backlog, due_since = outcome.due_since
FROM outcome
WHERE (d.backlog, d.due_since) IS DISTINCT FROM (:backlog, outcome.due_since)
