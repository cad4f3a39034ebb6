-- Applies the configuration to each gauge. What the NWS said under another nws_id was of another gauge.
WITH wanted AS (
    SELECT * FROM json_populate_recordset(NULL::gauges, :gauges)
),
renamed AS (
    SELECT site_code FROM wanted w JOIN gauges g USING (site_code) WHERE w.nws_id IS DISTINCT FROM g.nws_id
),
forgotten AS (
    DELETE FROM nws_gauges WHERE site_code IN (SELECT site_code FROM renamed)
),
due AS (
    DELETE FROM refresh_state
    WHERE kind IN ('flood_stages', 'forecasts') AND site_code IN (SELECT site_code FROM renamed)
),
dropped AS (
    UPDATE gauges SET asks_nws = false
    WHERE asks_nws AND site_code IN (SELECT site_code FROM gauges EXCEPT SELECT site_code FROM wanted)
)
INSERT INTO gauges (site_code, configured_name, note, tier, on_demand, subscribers, configured_stages,
                    nws_id, asks_nws, has_own_stages)
SELECT site_code, configured_name, note, tier, on_demand, subscribers, configured_stages,
       nws_id, asks_nws, has_own_stages
FROM wanted
ON CONFLICT (site_code) DO UPDATE
    SET configured_name = excluded.configured_name, note = excluded.note, tier = excluded.tier,
        on_demand = excluded.on_demand, subscribers = excluded.subscribers,
        configured_stages = excluded.configured_stages, nws_id = excluded.nws_id, asks_nws = excluded.asks_nws,
        has_own_stages = excluded.has_own_stages
