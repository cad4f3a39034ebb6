-- evaluating_since starts again after a long gap, unless there has been no poll since it last did.
UPDATE self_watch
SET evaluated_at = :now,
    evaluating_since = CASE
        WHEN evaluated_at BETWEEN :now - :longest_gap AND :now + :longest_gap THEN least(evaluating_since, :now)
        WHEN evaluating_since > source.last_poll_attempted THEN least(evaluating_since, :now)
        ELSE :now
    END
FROM monitoring_state source
WHERE source.series_id = 0
