-- The USGS collections that answered a comma-separated list with nothing, and the same list in CQL2 with rows.
CREATE TABLE cql2_collections (
    collection text PRIMARY KEY,
    learned_at timestamptz NOT NULL
);

-- Levels under 00062 and 63160 now have flood stages, so the configuration must be applied again.
UPDATE settings SET fingerprint = 'upgraded' WHERE fingerprint IS NOT NULL;
