-- Notes the buckets that a statement made out of date, in the same transaction.
-- Reads marks (asset, series_id, first_at, last_at), both ends included.
noted AS (
    INSERT INTO outdated AS o (asset, series_id, spans)
    SELECT asset, series_id,
           range_agg(tstzrange(bucket_start(greatest(first_at, first_partition)), bucket_start(last_at) + '15 minutes'))
    FROM marks, (VALUES (timestamptz '2007-10-01 00:00+00')) AS partitions (first_partition)
    WHERE last_at >= greatest(first_at, first_partition)
    GROUP BY asset, series_id
    ON CONFLICT (asset, series_id) DO UPDATE SET spans = o.spans + excluded.spans
        WHERE NOT o.spans @> excluded.spans
)
