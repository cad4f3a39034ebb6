-- The NWS's observations that are newer than our newest reading, in the unit of their series.
WITH comparable AS (
    -- include: ingest/nws/_same_datum.sql
)
SELECT series_id, is_flow, thresholds, o.observed_at, observed.value
FROM comparable
JOIN nws_observations o USING (site_code)
JOIN inventory i USING (series_id)
CROSS JOIN LATERAL (SELECT CASE WHEN is_flow THEN o.flow ELSE o.stage END AS value) observed
WHERE (CAST(:series_ids AS int[]) IS NULL OR series_id = ANY (:series_ids))
  AND observed.value IS NOT NULL
  AND o.observed_at BETWEEN :earliest AND :latest
  AND coalesce(o.observed_at > i.newest_at, true)
  -- A height that is this far from our last one is a fault, or a datum that we have not been able to compare.
  AND (is_flow OR coalesce(abs(observed.value - i.newest_value) <= :beyond_any_rise, true))
