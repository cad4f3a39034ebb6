-- The USGS collections that answered a comma-separated list with nothing, and the same list in CQL2 with rows.
CREATE TABLE cql2_collections (
    collection text PRIMARY KEY,
    learned_at timestamptz NOT NULL
);
