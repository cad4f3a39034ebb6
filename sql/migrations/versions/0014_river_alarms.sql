ALTER TABLE suspect_readings DROP CONSTRAINT suspect_readings_kind_check;
ALTER TABLE suspect_readings ADD CONSTRAINT suspect_readings_kind_check CHECK (kind IN ('spike', 'stuck', 'drop'));

-- The stored heights have yet to be screened for drops. Only a fall of 5 ft in one step can be one.
INSERT INTO outdated AS o (asset, series_id, spans)
SELECT 'suspect_readings', series_id,
       range_agg(tstzrange(bucket_start(observed_at), bucket_start(observed_at) + '15 minutes'))
FROM (
    SELECT series_id, observed_at, lag(value) OVER (PARTITION BY series_id ORDER BY observed_at) - value AS fall
    FROM usgs_readings JOIN series USING (series_id)
    WHERE parameter_code IN ('00065', '62614', '62615', '62620', '00062', '63160') AND value IS NOT NULL
) steps
WHERE fall >= 5 AND observed_at >= '2007-10-01 00:00+00'
GROUP BY series_id
ON CONFLICT (asset, series_id) DO UPDATE SET spans = o.spans + excluded.spans;
