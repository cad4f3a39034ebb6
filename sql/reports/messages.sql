-- The messages that were sent in a period about some sites, or about none. Those of one minute and title share a row.
SELECT min(sent_at) AS sent_at, title, sites, array_agg(DISTINCT subscriber ORDER BY subscriber) AS subscribers
FROM outbox
WHERE sent_at >= :start AND sent_at <= :end AND (cardinality(sites) = 0 OR sites && CAST(:sites AS text[]))
GROUP BY date_trunc('minute', sent_at), title, sites
ORDER BY 1, title
