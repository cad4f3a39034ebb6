-- What the alarm rules judge each series by, and which readings they have yet to see.

ALTER TABLE holdings RENAME TO inventory;

ALTER TABLE series
    ADD configured_thresholds jsonb,
    ADD nws_thresholds jsonb,
    ADD thresholds jsonb GENERATED ALWAYS AS (coalesce(configured_thresholds, nws_thresholds, '{}')) STORED,
    ADD rules jsonb NOT NULL DEFAULT '[]';
COMMENT ON COLUMN series.thresholds IS 'Flood stages by category, in the unit of this series.';
COMMENT ON COLUMN series.nws_thresholds IS 'Those of the NWS that can be used for this series.';
COMMENT ON COLUMN series.rules IS 'The rules of the configuration that was last applied.';
UPDATE series s SET configured_thresholds = g.configured_stages, nws_thresholds = g.nws_stages
FROM gauges g WHERE g.site_code = s.site_code AND s.parameter_code = '00065';

ALTER TABLE settings ADD addresses jsonb;
COMMENT ON COLUMN settings.addresses IS 'The subscriber and address_key of each address in the configuration.';
-- The next command applies the configuration again, which fills the new columns.
UPDATE settings SET fingerprint = 'upgraded' WHERE fingerprint IS NOT NULL;

CREATE TABLE unjudged_readings (
    series_id int PRIMARY KEY,
    since timestamptz NOT NULL
);
COMMENT ON TABLE unjudged_readings IS 'The earliest reading of a series that has changed since the rules last looked.';

CREATE FUNCTION judge_again() RETURNS trigger LANGUAGE plpgsql SET search_path = riverwatch AS $$
BEGIN
    INSERT INTO unjudged_readings VALUES (NEW.series_id, '1800-01-01 00:00+00')
    ON CONFLICT (series_id) DO UPDATE SET since = excluded.since;
    RETURN NULL;
END $$;

-- A trigger, so that no writer can change what a level means and leave its alarm as it was.
CREATE TRIGGER judge_again AFTER UPDATE ON series FOR EACH ROW
WHEN ((OLD.thresholds, OLD.rules, OLD.watched, OLD.season_from, OLD.season_to, OLD.time_series_id)
      IS DISTINCT FROM (NEW.thresholds, NEW.rules, NEW.watched, NEW.season_from, NEW.season_to, NEW.time_series_id))
EXECUTE FUNCTION judge_again();
