-- Queues one kind of job for those of :sites that are due. An on-demand gauge also needs a viewer, except for the
-- first fetch of its details. What comes from the NWS raises alarms, so it never waits for a viewer.
WITH viewed AS (
    SELECT site_code, count(*) AS viewers FROM leases WHERE expires_at > :now GROUP BY 1
),
-- A gauge that no longer needs this kind starts its delays afresh.
recovered AS (
    UPDATE refresh_state SET attempts = 0, retry_at = NULL
    WHERE kind = :kind AND attempts > 0 AND site_code NOT IN (SELECT unnest(CAST(:sites AS text[])))
      AND site_code NOT IN (SELECT site_code FROM refresh_jobs WHERE kind = :kind)
)
INSERT INTO refresh_jobs (site_code, kind, priority, queued_at, wave)
SELECT g.site_code, :kind,
       greatest(g.subscribers + coalesce(viewers, 0), 1, CASE WHEN g.tier = 'critical' THEN :critical END), :now,
       :wave
FROM unnest(CAST(:sites AS text[])) AS wanted (site_code)
JOIN gauges g USING (site_code)
LEFT JOIN viewed USING (site_code)
LEFT JOIN refresh_state r ON r.site_code = g.site_code AND r.kind = :kind
WHERE (coalesce(r.retry_at, r.refreshed_at + :time_to_live, :now) <= :now
       -- The clock has been put back.
       OR r.refreshed_at > :now + interval '10 minutes' OR r.retry_at > :now + :longest_delay + interval '10 minutes')
  AND (viewers > 0 OR NOT g.on_demand OR :wave > 0 OR :kind <> 'readings' AND r.refreshed_at IS NULL)
  -- In this snapshot, so that a job which finishes meanwhile is not queued again.
  AND NOT EXISTS (SELECT FROM refresh_jobs j WHERE j.site_code = g.site_code AND j.kind = :kind)
ORDER BY 3 DESC
ON CONFLICT DO NOTHING
