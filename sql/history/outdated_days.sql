-- Runs of consecutive days on which any of these assets has work between two instants, at one site or any.
SELECT lower(days) AS first, upper(days) - 1 AS last
FROM unnest((
    SELECT range_agg(daterange(lower(span)::date, (upper(span) - interval '1 microsecond')::date, '[]'))
    FROM outdated, unnest(spans * tstzmultirange(tstzrange(:since, :before))) AS span
    WHERE asset = ANY (:assets)
      AND (CAST(:site AS text) IS NULL OR series_id IN (SELECT series_id FROM series WHERE site_code = :site))
)) AS days
