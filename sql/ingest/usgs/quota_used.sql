-- After the clock is put back, what was dated by the fast clock does not count.
SELECT coalesce(sum(requests) FILTER (WHERE purpose = 'poll'), 0) AS polls,
       coalesce(sum(requests) FILTER (WHERE purpose = 'other'), 0) AS others,
       coalesce(sum(requests) FILTER (WHERE purpose = 'correction'), 0) AS correction,
       max(spent_at) FILTER (WHERE purpose = 'pause' AND spent_at > :now) AS paused_until,
       (SELECT count(DISTINCT site_code) FROM series WHERE watched AND source = 'usgs') AS polled_gauges
FROM quota_ledger
WHERE spent_at > :now - interval '1 hour'
  AND spent_at <= :now + CASE purpose WHEN 'pause' THEN interval '65 minutes' ELSE interval '15 minutes' END
