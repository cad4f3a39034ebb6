CREATE TABLE failing_parts (
    name text PRIMARY KEY,
    failures int NOT NULL,
    failed_at timestamptz NOT NULL
);
COMMENT ON TABLE failing_parts IS 'Each part of a tick or poll whose last attempt failed, and how many in a row have.';
