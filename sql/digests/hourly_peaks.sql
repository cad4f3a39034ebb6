-- The highest reading of each hour from :start that is no spike, and is on the series' present datum.
WITH
-- include: status/_spikes.sql
SELECT series_id, floor(extract(epoch FROM observed_at - :start) / 3600)::int AS hour, max(value)::float AS peak
FROM usgs_readings JOIN series USING (series_id)
WHERE series_id = ANY (:series_ids) AND observed_at >= :start AND observed_at < :end AND value IS NOT NULL
  AND coalesce(observed_at >= datum_since, true)
  AND (series_id, observed_at) NOT IN (SELECT series_id, observed_at FROM spikes)
GROUP BY 1, 2
