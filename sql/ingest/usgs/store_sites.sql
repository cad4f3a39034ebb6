-- Returns the gauges whose time zone has changed.
WITH described AS (
    SELECT *, utc_offset_hours * interval '1 hour' AS utc_offset FROM json_to_recordset(:sites)
        AS s (site_code text, name text, latitude float, longitude float, utc_offset_hours float)
),
stored AS (
    UPDATE gauges g
    SET usgs_name = coalesce(s.name, g.usgs_name), latitude = s.latitude, longitude = s.longitude,
        utc_offset = coalesce(s.utc_offset, g.utc_offset)
    FROM described s WHERE g.site_code = s.site_code
)
SELECT site_code FROM described s JOIN gauges g USING (site_code)
WHERE s.utc_offset IS NOT NULL AND s.utc_offset IS DISTINCT FROM g.utc_offset
