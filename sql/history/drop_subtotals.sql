-- Drops the subtotals that a chunk's changes fall in, and any that are ahead of a clock that was put back.
DELETE FROM day_subtotals s
WHERE series_id = ANY (:series_ids)
  AND (until > :closed OR (SELECT spans && tstzrange(s.since, s.until) FROM outdated
                           WHERE asset = :asset AND series_id = s.series_id))
