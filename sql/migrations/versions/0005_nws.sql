-- What the NWS says of a gauge: how far its flood stages can be trusted, and its forecast.

ALTER TABLE gauges
    ADD nws_id text,
    ADD asks_nws boolean NOT NULL DEFAULT false,
    ADD has_own_stages boolean NOT NULL DEFAULT false,
    ADD elevation_code text;
COMMENT ON COLUMN gauges.nws_id IS 'From the configuration. Without it, the NWS is asked by site number.';
COMMENT ON COLUMN gauges.asks_nws IS 'It is watched, and the NWS may have flood stages or a forecast for it.';
COMMENT ON COLUMN gauges.has_own_stages IS 'The configuration gives its flood stages, or says that it has none.';
COMMENT ON COLUMN gauges.elevation_code IS 'The parameter that stands in for stage, at a lake that has none.';
UPDATE gauges g
SET has_own_stages = configured_stages IS NOT NULL,
    asks_nws = EXISTS (SELECT FROM series s WHERE s.site_code = g.site_code AND watched AND source = 'usgs'
                                              AND parameter_code IN ('00060', '00065'));

CREATE TABLE nws_gauges (
    site_code text PRIMARY KEY REFERENCES gauges,
    unanswered_since timestamptz,
    answered_at timestamptz,
    ask_again_at timestamptz,
    identifier text,
    measures text NOT NULL DEFAULT 'stage' CHECK (measures IN ('stage', 'pool', 'flow')),
    stages jsonb NOT NULL DEFAULT '{}',
    flows jsonb NOT NULL DEFAULT '{}',
    observed_at timestamptz,
    observed_stage float,
    had_stages boolean NOT NULL DEFAULT false,
    series_id int REFERENCES series,
    usable jsonb NOT NULL DEFAULT '{}',
    rejected jsonb NOT NULL DEFAULT '{}',
    datum_offset float,
    earlier_offset float,
    mismatch float,
    compared_to timestamptz
);
CREATE INDEX ON nws_gauges (unanswered_since) WHERE unanswered_since IS NOT NULL;
CREATE INDEX ON nws_gauges (site_code) WHERE compared_to IS NOT NULL;
COMMENT ON TABLE nws_gauges IS 'The last answer of the NWS about each gauge that was asked about, and our use of it.';
COMMENT ON COLUMN nws_gauges.unanswered_since IS 'When we first tried. Null once the NWS has answered.';
COMMENT ON COLUMN nws_gauges.identifier IS 'What the NWS knows the gauge by. Null if it does not know it.';
COMMENT ON COLUMN nws_gauges.stages IS 'Feet by category, as given. flows is the same in cfs.';
COMMENT ON COLUMN nws_gauges.had_stages IS 'Stages of the NWS were in use when this answer came.';
COMMENT ON COLUMN nws_gauges.series_id IS 'The series that its stages and its forecast apply to.';
COMMENT ON COLUMN nws_gauges.usable IS 'The stages for that series that make sense. rejected has the others.';
COMMENT ON COLUMN nws_gauges.datum_offset IS 'observed_stage less our reading of that time, once we have one.';
COMMENT ON COLUMN nws_gauges.earlier_offset IS 'The same, for the observation before.';
COMMENT ON COLUMN nws_gauges.mismatch IS 'Feet by which the NWS reads higher, if it is held to be on another datum.';
COMMENT ON COLUMN nws_gauges.compared_to IS 'The newest reading seen so far, while we wait for one to compare.';

CREATE FUNCTION compare_datum_again() RETURNS trigger LANGUAGE plpgsql SET search_path = riverwatch AS $$
BEGIN
    UPDATE nws_gauges SET answered_at = NULL, ask_again_at = NULL, datum_offset = NULL, earlier_offset = NULL
    WHERE site_code = NEW.site_code AND series_id = NEW.series_id;
    RETURN NULL;
END $$;

-- Another sensor may be on another datum, so the NWS is due to be asked again.
CREATE TRIGGER compare_datum_again AFTER UPDATE ON series FOR EACH ROW
WHEN (OLD.time_series_id <> NEW.time_series_id) EXECUTE FUNCTION compare_datum_again();

-- Earlier answers still count. They lack flows and the datum, so they are due again.
INSERT INTO nws_gauges (site_code, identifier, stages)
SELECT site_code, CASE WHEN nws_stages IS NOT NULL THEN site_code END, coalesce(nws_stages, '{}')
FROM gauges
WHERE nws_stages IS NOT NULL
   OR site_code IN (SELECT site_code FROM refresh_state WHERE kind = 'flood_stages' AND refreshed_at IS NOT NULL);
DELETE FROM refresh_state WHERE kind = 'flood_stages';

CREATE TABLE forecasts (
    site_code text PRIMARY KEY REFERENCES nws_gauges ON DELETE CASCADE,
    issued_at timestamptz NOT NULL,
    highest_stage float,
    highest_flow float,
    times timestamptz[] NOT NULL,
    stages float[] NOT NULL,
    flows float[] NOT NULL
);
COMMENT ON TABLE forecasts IS 'The newest forecast of the NWS for each gauge, in feet and cfs, null where it gave none.';

ALTER TABLE settings ADD nws_paused_until timestamptz;
COMMENT ON COLUMN settings.nws_paused_until IS 'The NWS has told us to slow down, and is asked nothing until then.';

ALTER TABLE settings ADD config_as_of timestamptz, ADD config_place text;
COMMENT ON COLUMN settings.config_as_of IS 'A run does not apply a file from elsewhere that is older than this.';
COMMENT ON COLUMN settings.config_place IS 'The host and path of the file that was last applied.';

ALTER TABLE refresh_jobs ADD wave int NOT NULL DEFAULT 0;
COMMENT ON COLUMN refresh_jobs.wave IS 'Lower goes first, whatever the priority. Only jobs for the NWS are above 0.';
