INSERT INTO forecasts AS f (site_code, issued_at, highest_stage, highest_flow, times, stages, flows)
SELECT :site, :issued_at, max(stage), max(flow), array_agg(at ORDER BY at), array_agg(stage ORDER BY at),
       array_agg(flow ORDER BY at)
FROM json_to_recordset(:points) AS p (at timestamptz, stage float, flow float)
ON CONFLICT (site_code) DO UPDATE
    SET issued_at = excluded.issued_at, highest_stage = excluded.highest_stage, highest_flow = excluded.highest_flow,
        times = excluded.times, stages = excluded.stages, flows = excluded.flows
