-- The highest reading of each hour from :start that is no spike.
WITH
-- include: status/_spikes.sql
SELECT series_id, floor(extract(epoch FROM observed_at - :start) / 3600)::int AS hour, max(value)::float AS peak
FROM usgs_readings
WHERE series_id = ANY (:series_ids) AND observed_at >= :start AND observed_at < :end AND value IS NOT NULL
  AND (series_id, observed_at) NOT IN (SELECT series_id, observed_at FROM spikes)
GROUP BY 1, 2
