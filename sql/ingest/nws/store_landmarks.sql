-- An empty list erases nothing, because a malformed list also arrives here as an empty one.
WITH lists AS (
    SELECT coalesce(nullif(CAST(:impacts AS jsonb), '[]'), known.impacts, '[]') AS impacts,
           coalesce(nullif(CAST(:crests AS jsonb), '[]'), known.crests, '[]') AS crests
    FROM nws_gauges LEFT JOIN nws_landmarks known USING (site_code)
    WHERE site_code = :site
)
INSERT INTO nws_landmarks (site_code, impacts, crests, lowest_stage, lowest_flow)
SELECT :site, impacts, crests, lowest.stage, lowest.flow
FROM lists
CROSS JOIN LATERAL (
    SELECT min(stage) AS stage, min(flow) AS flow FROM jsonb_to_recordset(impacts || crests) AS l (stage float, flow float)
) lowest
ON CONFLICT (site_code) DO UPDATE
    SET impacts = excluded.impacts, crests = excluded.crests,
        lowest_stage = excluded.lowest_stage, lowest_flow = excluded.lowest_flow
