-- A select list that adds buckets up. Each one with checks brings its unrounded share of uptime.
count(*) FILTER (WHERE checks > 0) AS buckets,
sum(CASE WHEN checks = 0 THEN 0 WHEN up_checks = checks THEN 1 ELSE up_checks::numeric / checks END) AS share_sum,
coalesce(sum(checks), 0) AS checks, coalesce(sum(down_events), 0) AS down_events,
coalesce(sum(rtt_count), 0) AS rtt_count, coalesce(sum(readings), 0) AS readings,
sum(rtt_sum_ms) AS rtt_sum_ms, sum(value_sum) AS value_sum, min(min_value) AS min_value, max(max_value) AS max_value
