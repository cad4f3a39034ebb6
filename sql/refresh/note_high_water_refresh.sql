INSERT INTO refresh_state (site_code, kind, refreshed_at)
SELECT unnest(CAST(:sites AS text[])), 'high_water', :now
ON CONFLICT (site_code, kind) DO UPDATE SET refreshed_at = excluded.refreshed_at
