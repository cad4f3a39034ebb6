-- Turns the readings that were left out twice into withdrawals, and holds them back if their series would lose too much.
-- The loss includes what other replies have left out or withdrawn, because one loss may arrive in many replies.
WITH confirmed AS (
    DELETE FROM left_out_readings WHERE is_confirmed RETURNING series_id, observed_at, duration
),
losses AS (
    SELECT series_id, sum(duration) AS loss
    FROM (SELECT series_id, duration FROM left_out_readings
          UNION ALL
          SELECT series_id, duration FROM withdrawals) missing
    WHERE series_id = ANY (ARRAY(SELECT DISTINCT series_id FROM confirmed))
    GROUP BY series_id
)
INSERT INTO withdrawals (series_id, observed_at, duration, is_held)
SELECT series_id, observed_at, duration, loss > :longest FROM confirmed JOIN losses USING (series_id)
ON CONFLICT (series_id, observed_at) DO UPDATE SET is_held = excluded.is_held
RETURNING series_id, observed_at, is_held
