INSERT INTO request_sizes (is_long, sites, span, learned_at) VALUES (:is_long, :sites, :span, :now)
ON CONFLICT (is_long) DO UPDATE SET sites = excluded.sites, span = excluded.span, learned_at = excluded.learned_at
