-- What it takes to doubt the inputs: the machine's clock, a gauge's datum, and crests on an old datum.

ALTER TABLE self_watch ADD clock_difference interval, ADD earlier_clock_difference interval;
COMMENT ON COLUMN self_watch.clock_difference IS 'This machine''s time less that of USGS, at the last poll that gave it.';
COMMENT ON COLUMN self_watch.earlier_clock_difference IS 'The same, at the poll before.';

ALTER TABLE series ADD datum_since timestamptz;
COMMENT ON COLUMN series.datum_since IS 'The first reading on the present datum, if the datum is known to have changed.';
CREATE TRIGGER judge_again_on_new_datum AFTER UPDATE ON series FOR EACH ROW
WHEN (OLD.datum_since IS DISTINCT FROM NEW.datum_since) EXECUTE FUNCTION judge_again();

ALTER TABLE nws_gauges
    ADD steps_seen_to timestamptz,
    ADD jumped_at timestamptz,
    ADD stage_shift float,
    ADD stages_shifted_at timestamptz;
COMMENT ON COLUMN nws_gauges.steps_seen_to IS 'The newest reading that has been searched for a jump or a drop.';
COMMENT ON COLUMN nws_gauges.jumped_at IS 'The first reading after the latest jump or drop that lasted.';
COMMENT ON COLUMN nws_gauges.stage_shift IS 'Feet by which all the stages last moved, until the readings do the same.';

ALTER TABLE nws_landmarks ADD old_datum_crests jsonb NOT NULL DEFAULT '[]';
-- Earlier answers stay in use. Those with crests lack the ones on an old datum, so they are due again.
UPDATE nws_gauges SET answered_at = NULL, ask_again_at = NULL
WHERE site_code IN (SELECT site_code FROM nws_landmarks WHERE crests <> '[]');

-- The tide gauges' 72279 and 62619 are now levels, so the configuration must be applied again.
UPDATE settings SET fingerprint = 'upgraded' WHERE fingerprint IS NOT NULL;

-- Those levels have yet to be screened, and a fall of 20 ft in any other is now a drop wherever it started.
INSERT INTO outdated AS o (asset, series_id, spans)
SELECT 'suspect_readings', series_id, range_agg(tstzrange(bucket_start(since), bucket_start(until) + '15 minutes'))
FROM (
    SELECT series_id, min(observed_at) AS since, max(observed_at) AS until
    FROM usgs_readings JOIN series USING (series_id)
    WHERE parameter_code IN ('72279', '62619') AND observed_at >= '2007-10-01 00:00+00'
    GROUP BY series_id
    UNION ALL
    SELECT series_id, observed_at, observed_at
    FROM (
        SELECT series_id, observed_at, lag(value) OVER (PARTITION BY series_id ORDER BY observed_at) - value AS fall
        FROM usgs_readings JOIN series USING (series_id)
        WHERE parameter_code IN ('00065', '62614', '62615', '62620', '00062', '63160') AND value IS NOT NULL
    ) steps
    WHERE fall >= 20 AND observed_at >= '2007-10-01 00:00+00'
) unscreened
GROUP BY series_id
ON CONFLICT (asset, series_id) DO UPDATE SET spans = o.spans + excluded.spans;
