-- A corrected start goes to the first outage that overlaps the one a person corrected, and a corrected end to
-- the last, so both survive a recompute that moves or splits it. The newest correction wins.
WITH matches AS (
    SELECT c.*, min(o.confirmed_at) AS first_outage, max(o.confirmed_at) AS last_outage
    FROM outage_corrections c
    JOIN outages o ON o.series_id = c.series_id AND tstzrange(o.detected_start, o.detected_end, '[]') && c.detected
    WHERE c.series_id = ANY (:series_ids)
    GROUP BY c.correction_id
)
UPDATE outages o
SET corrected_start = (SELECT start_ts FROM matches m
                       WHERE m.series_id = o.series_id AND first_outage = o.confirmed_at AND m.start_ts IS NOT NULL
                       ORDER BY correction_id DESC LIMIT 1),
    corrected_end = (SELECT end_ts FROM matches m
                     WHERE m.series_id = o.series_id AND last_outage = o.confirmed_at AND m.end_ts IS NOT NULL
                     ORDER BY correction_id DESC LIMIT 1)
WHERE o.series_id IN (SELECT series_id FROM matches)
