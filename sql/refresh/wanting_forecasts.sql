-- Every 6 hours, or hourly in high water, and on the hour so that one run fetches many. A gauge with stages of its
-- own has not been asked about by anything else, so here it is asked whether the NWS knows it.
WITH known AS (
    SELECT g.site_code,
           coalesce(r.refreshed_at < date_bin('6 hours', :now, 'epoch') OR r.refreshed_at > :now + :time_to_live, true)
               AS is_due,
           EXISTS (SELECT FROM forecasts f WHERE f.site_code = g.site_code) AS has_forecast
    FROM gauges g
    LEFT JOIN nws_gauges n USING (site_code)
    LEFT JOIN refresh_state r ON r.site_code = g.site_code AND r.kind = 'forecasts'
    WHERE g.asks_nws
      AND (n.identifier IS NOT NULL OR g.has_own_stages AND coalesce(n.ask_again_at <= :now, true))
      AND coalesce(r.refreshed_at < date_trunc('hour', :now) OR r.refreshed_at > :now + :time_to_live, true)
      AND NOT EXISTS (SELECT FROM refresh_jobs j WHERE j.site_code = g.site_code AND j.kind = 'forecasts')
),
asked AS (
    SELECT site_code, has_forecast AS by_its_past FROM known WHERE NOT is_due
),
high AS (
    -- include: refresh/_high_water.sql
)
SELECT site_code
FROM (SELECT site_code FROM known WHERE is_due UNION SELECT site_code FROM high) due
WHERE EXISTS (SELECT FROM series s
              WHERE s.site_code = due.site_code AND watched
                AND in_season(season_from, season_to, (SELECT timezone FROM settings), :now))
