-- A gauge that waits behind others for the NWS has been tried as much as they have.
WITH clock_put_back AS (
    UPDATE nws_gauges SET unanswered_since = :now WHERE unanswered_since > :now
)
INSERT INTO nws_gauges (site_code, unanswered_since)
SELECT site_code, :now FROM refresh_jobs j
WHERE kind = 'flood_stages' AND NOT EXISTS (SELECT FROM nws_gauges n WHERE n.site_code = j.site_code)
ON CONFLICT DO NOTHING
