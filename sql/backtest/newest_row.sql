-- The qualifiers of a series' newest row up to an instant, and whether that row has no value.
SELECT coalesce(qualifiers, '{}'), value IS NULL FROM usgs_readings
WHERE series_id = :series_id AND observed_at <= :now ORDER BY observed_at DESC LIMIT 1
