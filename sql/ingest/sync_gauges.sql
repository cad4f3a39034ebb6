INSERT INTO gauges AS g (site_code, configured_name, note, tier, on_demand, subscribers, configured_stages)
SELECT site_code, configured_name, note, tier, on_demand, subscribers, configured_stages
FROM json_populate_recordset(NULL::gauges, :gauges)
ON CONFLICT (site_code) DO UPDATE
    SET configured_name = excluded.configured_name, note = excluded.note, tier = excluded.tier,
        on_demand = excluded.on_demand, subscribers = excluded.subscribers,
        configured_stages = excluded.configured_stages
