-- A job may wait long for the NWS, and the configuration may change meanwhile.
DELETE FROM refresh_jobs j USING gauges g
WHERE j.site_code = g.site_code AND wave > 0 AND (NOT asks_nws OR kind = 'flood_stages' AND has_own_stages)
