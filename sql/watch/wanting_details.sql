SELECT DISTINCT site_code FROM series
WHERE watched AND source = 'usgs' AND (
    in_season(season_from, season_to, (SELECT timezone FROM settings), :now)
    OR site_code IN (SELECT site_code FROM gauges WHERE usgs_name IS NULL))
