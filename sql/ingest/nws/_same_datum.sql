-- Each watched series that the NWS's values apply to, unless the two are, or may be, on different datums.
SELECT s.series_id, s.site_code, s.thresholds, s.parameter_code = '00060' AS is_flow
FROM nws_gauges n
JOIN series s USING (series_id)
WHERE s.watched AND n.mismatch IS NULL AND coalesce(abs(n.datum_offset) <= :same_datum, true)
