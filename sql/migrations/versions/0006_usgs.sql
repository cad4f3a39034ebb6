-- Other sensors, withdrawn readings, and the size of request that USGS can answer.

ALTER TABLE series
    ADD other_sensors jsonb NOT NULL DEFAULT '[]',
    ADD suppressed_above numeric;
COMMENT ON COLUMN series.other_sensors IS 'The id and label of each live sensor that may be the river''s instead.';
COMMENT ON COLUMN series.suppressed_above IS 'The value above which USGS publishes nothing from the followed sensor.';

-- Nothing tells where the readings stored so far came from, so they are kept as an imported one is.
ALTER TABLE usgs_readings ADD is_fetched boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN usgs_readings.is_fetched IS 'Its value is known to come from USGS alone, which may withdraw it.';

CREATE TABLE left_out_readings (
    series_id int NOT NULL,
    observed_at timestamptz NOT NULL,
    noticed_at timestamptz NOT NULL,
    PRIMARY KEY (series_id, observed_at)
);
COMMENT ON TABLE left_out_readings IS 'Readings that one complete reply left out. A second withdraws them.';

CREATE TABLE request_sizes (
    is_long boolean PRIMARY KEY,
    sites int,
    span interval,
    learned_at timestamptz NOT NULL
);
COMMENT ON TABLE request_sizes IS 'What USGS answered after failing on more, for short requests and for long ones.';
