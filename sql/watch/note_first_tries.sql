-- A gauge that waits behind others for the NWS has been tried as much as they have.
INSERT INTO nws_gauges AS n (site_code, unanswered_since)
SELECT site_code, :now FROM refresh_jobs WHERE kind = 'flood_stages' ORDER BY site_code
ON CONFLICT (site_code) DO UPDATE SET unanswered_since = :now WHERE n.unanswered_since > :now
