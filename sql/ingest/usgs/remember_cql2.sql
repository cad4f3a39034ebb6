INSERT INTO cql2_collections (collection, learned_at)
SELECT unnest(CAST(:collections AS text[])), :now
ON CONFLICT (collection) DO UPDATE SET learned_at = excluded.learned_at
