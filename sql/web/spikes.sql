WITH
-- include: status/_spikes.sql
SELECT series_id, observed_at, value FROM spikes ORDER BY series_id, observed_at
