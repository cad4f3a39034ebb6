UPDATE gauges g
SET usgs_name = coalesce(s.name, g.usgs_name), latitude = s.latitude, longitude = s.longitude
FROM json_to_recordset(:sites) AS s (site_code text, name text, latitude float, longitude float)
WHERE g.site_code = s.site_code
