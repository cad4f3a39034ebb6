-- The readings to draw, from one index range for each series. Of each :column of time it keeps the first, last,
-- lowest and highest, so no crest is lost. Readings share a stretch until a row without a value, or a long pause.
-- The line passes over a spike.
WITH
-- include: status/_spikes.sql
SELECT s.series_id, to_timestamp(kept.point[1]) AS at, kept.point[2] AS value, kept.point[3]::int AS stretch
FROM series s
CROSS JOIN LATERAL (
    WITH steps AS (
        SELECT observed_at,
               CASE WHEN (series_id, observed_at) NOT IN (SELECT series_id, observed_at FROM spikes) THEN value::float END
                   AS value,
               value IS NULL OR observed_at - lag(observed_at) OVER (ORDER BY observed_at) > 1.5 * s.reports_every
                   AS is_gap
        FROM usgs_readings
        WHERE series_id = s.series_id AND observed_at >= :start AND observed_at <= :end
    ),
    points AS (
        SELECT date_bin(:column, observed_at, :start) AS column_start, date_part('epoch', observed_at) AS epoch, value,
               count(*) FILTER (WHERE is_gap) OVER (ORDER BY observed_at) AS stretch
        FROM steps
    ),
    -- Arrays compare by their first element, and carry the rest along.
    columns AS (
        SELECT min(ARRAY[epoch, value, stretch]) AS first, max(ARRAY[epoch, value, stretch]) AS last,
               min(ARRAY[value, epoch, stretch]) AS low, max(ARRAY[value, -epoch, stretch]) AS high
        FROM points
        WHERE value IS NOT NULL
        GROUP BY column_start
    )
    SELECT DISTINCT point
    FROM columns,
         LATERAL (VALUES (first), (last), (ARRAY[low[2], low[1], low[3]]), (ARRAY[-high[2], high[1], high[3]])) v (point)
) kept
WHERE s.series_id = ANY (:series_ids)
ORDER BY s.series_id, at
