-- Forgets that readings were left out or withdrawn, once they have come back or are too old to be withdrawn.
WITH extents AS (
    SELECT * FROM json_to_recordset(:extents) AS e (series_id int, since timestamptz, until timestamptz)
),
no_longer_left_out AS (
    DELETE FROM left_out_readings l USING extents e
    WHERE l.series_id = e.series_id
      AND (l.observed_at BETWEEN e.since AND e.until OR l.observed_at < :recent)
      AND (l.series_id, l.observed_at) NOT IN (SELECT series_id, observed_at FROM differences WHERE kind = 'left_out')
),
too_old AS (
    DELETE FROM withdrawals w USING extents e WHERE w.series_id = e.series_id AND w.observed_at < :recent
)
DELETE FROM withdrawals w USING incoming i
WHERE w.series_id = i.series_id AND w.observed_at = i.observed_at AND w.observed_at >= :recent
