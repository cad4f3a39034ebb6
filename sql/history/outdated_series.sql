-- Each series with work in a window, and how much time that work stretches over.
SELECT series_id, upper(due) - lower(due) AS extent
FROM outdated
JOIN series USING (series_id)
CROSS JOIN LATERAL (SELECT spans * tstzmultirange(tstzrange(:start, :end))) AS inside (due)
WHERE asset = :asset AND NOT isempty(due) AND (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
ORDER BY series_id
