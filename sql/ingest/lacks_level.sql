-- Whether the only height that a gauge is watched for is a stage which USGS has never sent.
SELECT bool_and(parameter_code = '00065' AND source = 'usgs' AND newest_at IS NULL)
FROM series JOIN inventory USING (series_id)
WHERE site_code = :site AND watched AND parameter_code = ANY (:levels)
