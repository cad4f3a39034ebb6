-- Suspect readings, estimates, and the subtotals of the current day.

CREATE TABLE estimates (
    series_id int NOT NULL,
    last_seen_at timestamptz NOT NULL,
    last_stage numeric NOT NULL,
    at timestamptz NOT NULL,
    stage double precision,
    low double precision,
    high double precision,
    donors text[],
    is_narrow boolean,
    PRIMARY KEY (series_id, last_seen_at, last_stage, at)
);
COMMENT ON TABLE estimates IS 'Each attempt to estimate a silent gauge, from its last reading. Stage is null if it gave none.';
COMMENT ON COLUMN estimates.is_narrow IS 'False where the band is too wide to show, though the estimate may still warn.';

CREATE TABLE suspect_readings (
    series_id int NOT NULL,
    start_ts timestamptz NOT NULL,
    end_ts timestamptz NOT NULL,
    kind text NOT NULL CHECK (kind IN ('spike', 'stuck')),
    PRIMARY KEY (series_id, start_ts, kind)
);
COMMENT ON TABLE suspect_readings IS 'Runs of heights that are probably a sensor''s fault. Both ends are readings of the run.';

-- The heights that are stored already have yet to be screened.
INSERT INTO outdated (asset, series_id, spans)
SELECT 'suspect_readings', series_id,
       tstzmultirange(tstzrange(bucket_start(first_at), bucket_start(last_at) + '15 minutes'))
FROM series s
CROSS JOIN LATERAL (
    SELECT min(observed_at) AS first_at, max(observed_at) AS last_at FROM usgs_readings
    WHERE series_id = s.series_id AND observed_at >= '2007-10-01 00:00+00'
) stored
WHERE parameter_code IN ('00065', '62614', '62615', '62620') AND first_at IS NOT NULL;

CREATE TABLE day_subtotals (
    series_id int PRIMARY KEY,
    since timestamptz NOT NULL,
    until timestamptz NOT NULL,
    buckets bigint NOT NULL,
    share_sum numeric,
    checks bigint NOT NULL,
    down_events bigint NOT NULL,
    rtt_count bigint NOT NULL,
    readings bigint NOT NULL,
    rtt_sum_ms numeric,
    value_sum numeric,
    min_value numeric,
    max_value numeric
) WITH (fillfactor = 50);
COMMENT ON TABLE day_subtotals IS 'The sums of a day''s earlier hours, so that a late poll need not add them up again.';
