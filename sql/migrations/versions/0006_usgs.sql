-- Other sensors, withdrawn readings, and the size of request that USGS can answer.

ALTER TABLE series
    ADD other_sensors jsonb NOT NULL DEFAULT '[]',
    ADD suppressed_above numeric;
COMMENT ON COLUMN series.other_sensors IS 'The id and label of each live sensor that may be the river''s instead.';
COMMENT ON COLUMN series.suppressed_above IS 'The value above which USGS publishes nothing from the followed sensor.';
