CREATE TABLE self_watch (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    evaluated_at timestamptz,
    evaluating_since timestamptz,
    config_error text,
    config_error_place text,
    database_bytes bigint,
    database_measured_at timestamptz,
    daily_growth_bytes bigint NOT NULL DEFAULT 0
);
COMMENT ON TABLE self_watch IS 'What Riverwatch knows about its own health. One row.';
COMMENT ON COLUMN self_watch.evaluated_at IS 'When the last evaluation completed.';
COMMENT ON COLUMN self_watch.evaluating_since IS 'When evaluations began again after the last start or pause.';
COMMENT ON COLUMN self_watch.config_error IS 'Why the configuration file is refused, while the last good one is used.';
COMMENT ON COLUMN self_watch.config_error_place IS 'The host and path of the refused file.';
COMMENT ON COLUMN self_watch.database_bytes IS 'The size of the database, measured once a day.';
COMMENT ON COLUMN self_watch.daily_growth_bytes IS 'How fast the database grew between the last two measurements.';

-- Earlier releases did not record evaluations, but they evaluated after every poll.
INSERT INTO self_watch (evaluated_at) SELECT max(last_poll_attempted) FROM monitoring_state WHERE series_id = 0;
