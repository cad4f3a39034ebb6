-- Suspect readings and estimates.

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
