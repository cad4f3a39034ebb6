-- Out of season, a gauge is asked about only until the NWS has answered once.
SELECT site_code
FROM gauges g
LEFT JOIN nws_gauges n USING (site_code)
WHERE asks_nws AND NOT has_own_stages AND NOT coalesce(:now >= answered_at AND :now < ask_again_at, false)
  AND NOT EXISTS (SELECT FROM refresh_jobs j WHERE j.site_code = g.site_code AND kind = 'flood_stages')
  AND (answered_at IS NULL OR EXISTS (
      SELECT FROM series s
      WHERE s.site_code = g.site_code AND watched
        AND in_season(season_from, season_to, (SELECT timezone FROM settings), :now)))
