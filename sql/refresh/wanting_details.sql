WITH due AS (
    SELECT site_code, usgs_name FROM gauges g
    WHERE NOT EXISTS (SELECT FROM refresh_state r
                      WHERE r.site_code = g.site_code AND kind = 'site_details' AND attempts = 0
                        AND refreshed_at > :now - :time_to_live AND refreshed_at <= :now)
      AND NOT EXISTS (SELECT FROM refresh_jobs j WHERE j.site_code = g.site_code AND kind = 'site_details')
)
SELECT DISTINCT site_code FROM due JOIN series USING (site_code)
WHERE watched AND source = 'usgs'
  AND (in_season(season_from, season_to, (SELECT timezone FROM settings), :now) OR usgs_name IS NULL)
