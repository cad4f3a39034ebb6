-- Quarter-hours summed from checks and readings. Reads spans (series_id, since, until).
raw_buckets AS (
    SELECT spans.series_id, bucket.*
    FROM spans
    CROSS JOIN LATERAL (
        SELECT bucket_start(at) AS bucket_ts,
               count(is_up) AS checks,
               count(*) FILTER (WHERE is_up) AS up_checks,
               count(*) FILTER (WHERE was_up AND NOT is_up) AS down_events,
               count(rtt_ms) AS rtt_count,
               count(value) AS readings,
               sum(rtt_ms) AS rtt_sum_ms,
               sum(value) AS value_sum,
               min(value) AS min_value,
               max(value) AS max_value
        FROM (
            SELECT checked_at AS at, status = 'up' AS is_up,
                   coalesce(lag(status) OVER (ORDER BY checked_at), (
                       -- The check before the span, which may have been pruned.
                       SELECT status FROM (
                           (SELECT checked_at, status FROM check_results
                            WHERE series_id = spans.series_id AND checked_at < since ORDER BY checked_at DESC LIMIT 1)
                           UNION ALL
                           SELECT day, CASE WHEN ended_down @> day THEN 'down' ELSE 'up' END
                           FROM inventory, LATERAL (
                               SELECT upper((frozen + pruned) * tstzmultirange(tstzrange(NULL, since::date)))
                                      - interval '1 day'
                           ) AS last_pruned (day)
                           WHERE series_id = spans.series_id AND day IS NOT NULL
                       ) earlier
                       ORDER BY checked_at DESC LIMIT 1
                   )) = 'up' AS was_up,
                   nullif(rtt_ms, 0) AS rtt_ms, NULL::numeric AS value
            FROM check_results
            WHERE series_id = spans.series_id AND checked_at >= since AND checked_at < until
            UNION ALL
            SELECT observed_at, NULL, NULL, NULL, value
            FROM usgs_readings
            WHERE series_id = spans.series_id AND observed_at >= since AND observed_at < until
        ) facts
        GROUP BY 1
        ORDER BY 1  -- So that a day's buckets are stored together, and cheap to read and to prune.
    ) bucket
)
