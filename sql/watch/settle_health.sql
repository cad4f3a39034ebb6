-- Brings monitoring_state to :now, writing only the rows that differ, and logs each edge of freshness.
-- A series' first reading is no edge: nothing was wrong before it.
WITH due AS MATERIALIZED (
    SELECT h.series_id, h.observed_at, h.value, h.status, h.stale_since, held.received_at,
           h.freshness = 'stale' AS is_stale, m.is_stale AS was_stale, failures
    FROM health_at(:now) h
    JOIN monitoring_state m USING (series_id)
    JOIN inventory held USING (series_id)
    CROSS JOIN LATERAL (
        SELECT CASE WHEN NOT :after_poll THEN m.consecutive_failures
                    WHEN h.in_season AND (h.status = 'offline' OR m.poll_error IS NOT NULL)
                        THEN m.consecutive_failures + 1
                    ELSE 0 END
    ) AS counted (failures)
    WHERE (h.observed_at, h.value, h.status, h.stale_since, failures) IS DISTINCT FROM
          (m.latest_reading_time, m.latest_reading_value, m.status, m.stale_since, m.consecutive_failures)
),
updated AS (
    UPDATE monitoring_state m
    SET latest_reading_time = observed_at, latest_reading_value = value, last_data_received = received_at,
        is_stale = due.is_stale, stale_since = due.stale_since, consecutive_failures = failures, status = due.status,
        status_since = CASE WHEN m.status = due.status THEN m.status_since
                            WHEN m.status = 'active' AND due.status = 'degraded' THEN due.stale_since
                            ELSE :now END
    FROM due WHERE m.series_id = due.series_id
),
logged AS (
    INSERT INTO events (occurred_at, series_id, kind, origin, detail)
    SELECT coalesce(stale_since, :now), series_id, CASE WHEN is_stale THEN 'stale' ELSE 'fresh' END, 'observed',
           jsonb_build_object('value', value, 'observed_at', to_char(observed_at, 'YYYY-MM-DD"T"HH24:MI:SS"Z"'))
    FROM due
    WHERE is_stale <> was_stale AND observed_at IS NOT NULL
    ORDER BY 1, 2
    RETURNING kind
)
SELECT count(*) FILTER (WHERE kind = 'stale') AS went_stale, count(*) FILTER (WHERE kind = 'fresh') AS came_back
FROM logged
