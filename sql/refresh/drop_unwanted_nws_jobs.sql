-- A job may wait a long time for the NWS. Meanwhile the configuration may change, or USGS may come back.
WITH out_of_sight AS (
    -- include: refresh/_out_of_sight.sql
)
DELETE FROM refresh_jobs j USING gauges g
WHERE j.site_code = g.site_code AND j.wave > 0
  AND (NOT g.asks_nws
       OR j.kind = 'flood_stages' AND g.has_own_stages
       OR j.kind = 'observations' AND j.site_code NOT IN (SELECT site_code FROM out_of_sight))
