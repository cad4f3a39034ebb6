-- Once an hour, brings the current day's subtotals up to two hours ago. Most readings have arrived by then.
WITH settled (until) AS (
    VALUES (date_trunc('hour', :closed - interval '2 hours'))
),
to_sum AS (
    SELECT series_id, date_trunc('day', :closed) AS since, until
    FROM inventory h, settled
    WHERE series_id = ANY (:series_ids) AND :end >= :closed AND until > date_trunc('day', :closed)
      AND NOT frozen @> until
      AND (SELECT s.until FROM day_subtotals s WHERE s.series_id = h.series_id AND s.until >= settled.until) IS NULL
),
-- include: history/_day_totals.sql
INSERT INTO day_subtotals
SELECT series_id, day, until, buckets, share_sum, checks, down_events, rtt_count, readings,
       rtt_sum_ms, value_sum, min_value, max_value
FROM totals, settled
ON CONFLICT (series_id) DO UPDATE
    SET (since, until, buckets, share_sum, checks, down_events, rtt_count, readings,
         rtt_sum_ms, value_sum, min_value, max_value)
      = (excluded.since, excluded.until, excluded.buckets, excluded.share_sum, excluded.checks, excluded.down_events,
         excluded.rtt_count, excluded.readings, excluded.rtt_sum_ms, excluded.value_sum, excluded.min_value,
         excluded.max_value)
