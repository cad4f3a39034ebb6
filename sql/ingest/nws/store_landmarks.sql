-- An empty list erases nothing, because a malformed list also arrives here as an empty one. Crests are one list, in
-- two parts: after a change of datum, all of them may be on the old one.
WITH given AS (
    SELECT *, crests || old_datum_crests <> '[]' AS has_crests
    FROM jsonb_to_record(:lists) AS given (impacts jsonb, crests jsonb, old_datum_crests jsonb)
),
lists AS (
    SELECT coalesce(nullif(given.impacts, '[]'), known.impacts, '[]') AS impacts,
           CASE WHEN has_crests THEN given.crests ELSE coalesce(known.crests, '[]') END AS crests,
           CASE WHEN has_crests THEN given.old_datum_crests ELSE coalesce(known.old_datum_crests, '[]') END
               AS old_datum_crests
    FROM given LEFT JOIN nws_landmarks known ON known.site_code = :site
)
INSERT INTO nws_landmarks (site_code, impacts, crests, old_datum_crests, lowest_stage, lowest_flow)
SELECT :site, impacts, crests, old_datum_crests, lowest.stage, lowest.flow
FROM lists
CROSS JOIN LATERAL (
    SELECT min(stage) AS stage, min(flow) AS flow FROM jsonb_to_recordset(impacts || crests) AS l (stage float, flow float)
) lowest
ON CONFLICT (site_code) DO UPDATE
    SET impacts = excluded.impacts, crests = excluded.crests, old_datum_crests = excluded.old_datum_crests,
        lowest_stage = excluded.lowest_stage, lowest_flow = excluded.lowest_flow
