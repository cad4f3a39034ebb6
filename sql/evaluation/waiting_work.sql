-- What the next evaluation would look at. Previews of sensors use this, so it must only read.
SELECT (SELECT count(DISTINCT series_id) FROM unjudged_readings) AS series_with_readings,
       (SELECT count(*) FROM health_at(:now) h JOIN monitoring_state m USING (series_id)
        WHERE h.deadline <= :now AND NOT m.is_stale) AS missed_deadlines,
       (SELECT count(*) FROM alarms WHERE closed_at IS NULL) AS open_alarms
