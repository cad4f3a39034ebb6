INSERT INTO nws_observations AS known (site_code, observed_at, stage, flow)
SELECT site_code, :observed_at, :stage, :flow FROM nws_gauges WHERE site_code = :site
ON CONFLICT (site_code) DO UPDATE
    SET observed_at = excluded.observed_at, stage = excluded.stage, flow = excluded.flow
    -- A stored time after :latest means that the clock has been put back.
    WHERE excluded.observed_at >= known.observed_at OR known.observed_at > :latest
