WITH
-- include: history/_prunable.sql
,
removed AS (
    DELETE FROM rollup_15m
    WHERE ctid = ANY (ARRAY(
        SELECT row_id FROM prunable p, LATERAL (
            SELECT ctid AS row_id FROM rollup_15m
            WHERE series_id = p.series_id AND bucket_ts >= since AND bucket_ts < until OFFSET 0
        ) old
    ))
    RETURNING 1
),
noted AS (
    UPDATE settings SET buckets_pruned_to = :end WHERE buckets_pruned_to < :end
)
SELECT count(*) FROM removed
