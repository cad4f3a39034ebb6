CREATE TABLE server_problems (
    server text PRIMARY KEY,
    problem text NOT NULL,
    recorded_at timestamptz NOT NULL
);
COMMENT ON TABLE server_problems IS 'Each server of `riverwatch up` that is down, and why.';
