SELECT site_code FROM series JOIN gauges USING (site_code)
WHERE watched AND source = 'usgs' AND parameter_code = '00065' AND configured_stages IS NULL
  AND in_season(season_from, season_to, (SELECT timezone FROM settings), :now)
