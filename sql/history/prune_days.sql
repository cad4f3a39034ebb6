WITH
-- include: history/_prunable.sql
,
removed AS (
    DELETE FROM rollup_daily d USING prunable p
    WHERE d.series_id = p.series_id AND bucket_date >= since::date AND bucket_date < until::date
    RETURNING 1
),
noted AS (
    UPDATE settings SET days_pruned_to = :end WHERE days_pruned_to < :end
)
SELECT count(*) FROM removed
