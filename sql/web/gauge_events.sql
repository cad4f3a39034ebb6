-- The newest events of a window.
SELECT event_id, occurred_at, kind, detail, site_code, parameter_code, site_name
FROM events JOIN series USING (series_id) JOIN gauges USING (site_code)
WHERE series_id = ANY (:series_ids) AND occurred_at >= :start AND occurred_at <= :end
ORDER BY occurred_at DESC, event_id DESC
LIMIT :most
