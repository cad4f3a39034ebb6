-- Daily values by the local day, and the view of readings for analysts.

ALTER TABLE gauges ADD utc_offset interval;
COMMENT ON COLUMN gauges.utc_offset IS 'How far its standard time is ahead of UTC, according to USGS.';
-- The next refresh asks USGS about each gauge again, which fills the new column.
UPDATE refresh_state SET refreshed_at = refreshed_at - interval '1 day' WHERE kind = 'site_details';

ALTER TABLE inventory ADD readings_pruned tstzmultirange NOT NULL DEFAULT '{}';
COMMENT ON COLUMN inventory.readings_pruned IS 'Days that have lost their readings to retention.';

CREATE TABLE daily_values (
    local_date date NOT NULL,
    series_id int NOT NULL,
    readings int NOT NULL,
    coverage_pct numeric NOT NULL,
    min_value numeric NOT NULL,
    mean_value numeric NOT NULL,
    max_value numeric NOT NULL,
    PRIMARY KEY (series_id, local_date)
) WITH (fillfactor = 90);
COMMENT ON TABLE daily_values IS 'Each day of a series, in the gauge''s local standard time. The mean is time-weighted.';

-- The readings that are stored already have yet to be summed up.
INSERT INTO outdated (asset, series_id, spans)
SELECT 'daily_values', series_id, range_agg(tstzrange(day, least(day + '1 day', bucket_start(last_at) + '15 minutes')))
FROM series s
CROSS JOIN LATERAL (
    SELECT min(observed_at) AS first_at, max(observed_at) AS last_at FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at >= '2007-10-01 00:00+00'
) stored
CROSS JOIN generate_series(date_trunc('day', first_at), last_at, '1 day') AS day
CROSS JOIN LATERAL (
    SELECT FROM usgs_readings WHERE series_id = s.series_id AND observed_at >= day AND observed_at < day + '1 day' LIMIT 1
) has_readings
GROUP BY series_id;

CREATE TABLE parameters (
    parameter_code text PRIMARY KEY,
    parameter_name text NOT NULL,
    unit text
);
COMMENT ON TABLE parameters IS 'The names and units that Riverwatch knows. It fills this table itself.';

CREATE VIEW readings AS
SELECT s.site_code, g.site_name, g.latitude, g.longitude, s.parameter_code, p.parameter_name, p.unit,
       r.observed_at, r.value, r.qualifiers, r.approval,
       r.value IS NOT NULL AND suspect.runs @> r.observed_at AS is_suspect
FROM series s
JOIN gauges g USING (site_code)
LEFT JOIN parameters p USING (parameter_code)
CROSS JOIN LATERAL (
    -- Discharge is computed from the gauge's stage, and shares its spikes.
    SELECT coalesce(range_agg(tstzrange(start_ts, end_ts, '[]')), '{}') AS runs
    FROM series screened JOIN suspect_readings USING (series_id)
    WHERE screened.site_code = s.site_code
      AND (screened.parameter_code = s.parameter_code
           OR (s.parameter_code, screened.parameter_code, kind) = ('00060', '00065', 'spike'))
) suspect
JOIN usgs_readings r USING (series_id);
COMMENT ON VIEW readings IS 'Every reading, with its gauge, its unit, and whether it is probably a sensor''s fault.';
