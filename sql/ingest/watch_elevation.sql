-- The elevation takes over the settings of the stage. Discharge stays watched only if USGS has any.
WITH noted AS (
    UPDATE gauges SET elevation_code = :parameter WHERE site_code = :site
),
dropped AS (
    UPDATE series s SET watched = false
    FROM inventory i
    WHERE i.series_id = s.series_id AND site_code = :site
      AND (parameter_code = '00065' OR parameter_code = '00060' AND newest_at IS NULL AND time_series_id IS NULL)
)
UPDATE series s
SET watched = true, source = stage.source, stale_after = stage.stale_after, offline_after = stage.offline_after,
    reports_every = stage.reports_every, expects_readings = stage.expects_readings, on_stale = stage.on_stale,
    season_from = stage.season_from, season_to = stage.season_to,
    configured_thresholds = stage.configured_thresholds, rules = stage.rules
FROM series stage
WHERE (stage.site_code, stage.parameter_code) = (:site, '00065')
  AND (s.site_code, s.parameter_code) = (:site, :parameter)
