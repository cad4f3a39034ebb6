-- The readings whose withdrawal is held back, and which USGS could still withdraw.
held AS (
    SELECT series_id, observed_at
    FROM withdrawals JOIN usgs_readings USING (series_id, observed_at)
    WHERE is_held AND is_fetched AND observed_at >= :recent
)
