ALTER TABLE left_out_readings
    ADD duration interval NOT NULL DEFAULT '15 minutes',
    ADD is_confirmed boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN left_out_readings.duration IS 'How much of its series the reading stands for. Zero if it has no value.';
COMMENT ON COLUMN left_out_readings.is_confirmed IS 'A second reply left it out. True only while that reply is being stored.';

CREATE TABLE withdrawals (
    series_id int NOT NULL,
    observed_at timestamptz NOT NULL,
    duration interval NOT NULL,
    is_held boolean NOT NULL,
    PRIMARY KEY (series_id, observed_at)
);
COMMENT ON TABLE withdrawals IS 'Readings of the last week that USGS no longer sends. A held one is still in usgs_readings.';
