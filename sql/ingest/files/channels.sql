INSERT INTO import_channels
SELECT channel, site_code, parameter_code, series_id, count(*) OVER (PARTITION BY site_code, parameter_code) - 1
FROM json_to_recordset(:channels) AS c (channel int, site_code text, parameter_code text)
LEFT JOIN series USING (site_code, parameter_code)
