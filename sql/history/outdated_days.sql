-- Runs of consecutive days on which any of these assets has work before an instant.
SELECT lower(days) AS first, upper(days) - 1 AS last
FROM unnest((
    SELECT range_agg(daterange(lower(span)::date, (upper(span) - interval '1 microsecond')::date, '[]'))
    FROM outdated, unnest(spans * tstzmultirange(tstzrange(NULL, :before))) AS span
    WHERE asset = ANY (:assets)
)) AS days
