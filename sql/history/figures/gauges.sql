-- The checksum covers the columns that the asset shows, and not the bookkeeping beside them.
SELECT count(*) AS rows,
       md5(coalesce(string_agg((site_code, site_name, flood_stages, latitude, longitude, tier, note)::text, ''
                               ORDER BY site_code), '')) AS checksum
FROM gauges
