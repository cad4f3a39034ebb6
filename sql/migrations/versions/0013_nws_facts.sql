-- More from the NWS: impacts, past crests and observations, and the answers that `init` and `doctor` received.

CREATE TABLE nws_landmarks (
    site_code text PRIMARY KEY REFERENCES nws_gauges ON DELETE CASCADE,
    impacts jsonb NOT NULL,
    crests jsonb NOT NULL,
    lowest_stage float,
    lowest_flow float
);
COMMENT ON TABLE nws_landmarks IS 'What floods at each level, and past crests on the present datum, in feet and cfs.';

CREATE TABLE nws_observations (
    site_code text PRIMARY KEY REFERENCES nws_gauges ON DELETE CASCADE,
    observed_at timestamptz NOT NULL,
    stage float,
    flow float
);
COMMENT ON TABLE nws_observations IS 'The latest observation of the NWS, fetched while USGS could not show the gauge.';

CREATE TABLE nws_early_answers (
    site_code text PRIMARY KEY,
    nws_id text,
    url_hash text NOT NULL,
    answered_at timestamptz NOT NULL,
    answer jsonb NOT NULL
);
COMMENT ON TABLE nws_early_answers IS 'Answers to `init` and `doctor`, kept until their gauge is watched.';

CREATE TABLE nws_requests (
    requested_at timestamptz NOT NULL
);
COMMENT ON TABLE nws_requests IS 'The requests that the refresh queue has sent to the NWS in the last few minutes.';

-- Earlier answers stay in use. They lack impacts and crests, and any 404 counted as "unknown gauge", so all are due.
UPDATE nws_gauges SET answered_at = NULL, ask_again_at = NULL;

-- The NWS's stages now apply to these levels too.
UPDATE gauges SET asks_nws = true
WHERE site_code IN (SELECT site_code FROM series
                    WHERE watched AND source = 'usgs' AND parameter_code IN ('00062', '63160'));
