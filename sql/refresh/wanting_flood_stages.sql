-- Out of season, a gauge is asked about only until the NWS has answered once.
WITH datum_in_doubt AS (
    -- A flood has opened since the last answer.
    SELECT site_code FROM nws_gauges JOIN alarms USING (series_id)
    WHERE kind = 'flood' AND closed_at IS NULL AND opened_at > answered_at AND opened_at <= :now
    UNION
    -- The level has jumped since then. The NWS may take days to follow USGS, so it is asked a few more times.
    SELECT n.site_code FROM nws_gauges n JOIN series USING (series_id)
    WHERE jumped_at <= :now AND coalesce(datum_since < jumped_at, true)
      AND (jumped_at > answered_at
           OR jumped_at > :now - interval '3 days' AND answered_at <= :now - interval '6 hours')
)
SELECT site_code
FROM gauges g
LEFT JOIN nws_gauges n USING (site_code)
WHERE asks_nws AND NOT has_own_stages
  AND (NOT coalesce(:now >= answered_at AND :now < ask_again_at, false) OR site_code IN (TABLE datum_in_doubt))
  AND NOT EXISTS (SELECT FROM refresh_jobs j WHERE j.site_code = g.site_code AND kind = 'flood_stages')
  AND (answered_at IS NULL OR EXISTS (
      SELECT FROM series s
      WHERE s.site_code = g.site_code AND watched
        AND in_season(season_from, season_to, (SELECT timezone FROM settings), :now)))
