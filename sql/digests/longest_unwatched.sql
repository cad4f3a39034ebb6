-- The longest time in a period without a poll.
SELECT max(at - previous) FROM (
    SELECT at, lag(at) OVER (ORDER BY at) AS previous FROM (
        SELECT checked_at AS at FROM check_results WHERE series_id = 0 AND checked_at BETWEEN :start AND :end
        UNION ALL VALUES (:start), (:end)
    ) polls
) gaps
