-- The newest events of a window that visitors may see. That leaves out who was told and who answered, and each rule
-- that is not public now, since one that has left the configuration may have been private.
SELECT event_id, occurred_at, kind, detail, site_code, parameter_code, site_name
FROM events JOIN series USING (series_id) JOIN gauges USING (site_code)
WHERE series_id = ANY (:series_ids) AND occurred_at >= :start AND occurred_at <= :end
  AND kind <> 'acknowledged' AND NOT detail ? 'by' AND jsonb_typeof(detail -> 'to') IS DISTINCT FROM 'string'
  AND NOT detail ? 'private' AND (NOT detail ? 'name' OR detail ->> 'name' = ANY (:public_rules))
ORDER BY occurred_at DESC, event_id DESC
LIMIT :most
