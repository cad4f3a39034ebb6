-- Adds attempts, and drops those of silences that are over. No other writer's rows are touched, so it takes no lock.
WITH
-- include: estimates/_silent_stages.sql
,
ended AS (
    DELETE FROM estimates WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM estimates e
        WHERE at > :now + :longest OR NOT EXISTS (
            SELECT FROM silent s
            WHERE (s.series_id, s.last_seen_at, s.last_stage) = (e.series_id, e.last_seen_at, e.last_stage))
        FOR UPDATE SKIP LOCKED
    ))
)
INSERT INTO estimates (series_id, last_seen_at, last_stage, at, stage, low, high, donors, is_narrow)
SELECT series_id, last_seen_at, last_stage, at, e.*
FROM json_to_recordset(:attempts)
     AS a (series_id int, last_seen_at timestamptz, last_stage numeric, at timestamptz, estimate json)
CROSS JOIN LATERAL json_to_record(coalesce(estimate, '{}'))
     AS e (stage float8, low float8, high float8, donors text[], is_narrow boolean)
ORDER BY series_id, at
ON CONFLICT DO NOTHING
