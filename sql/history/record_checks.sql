-- Stores a poll's checks, or a person's correction of one.
WITH incoming AS (
    SELECT * FROM json_to_recordset(:checks)
        AS c (series_id int, checked_at timestamptz, status text, origin text, rtt_ms numeric, error text)
),
stored AS (
    INSERT INTO check_results (series_id, checked_at, status, origin, rtt_ms, error)
    SELECT * FROM incoming
    ON CONFLICT (series_id, checked_at) DO UPDATE
        SET status = excluded.status, origin = excluded.origin, rtt_ms = excluded.rtt_ms, error = excluded.error
),
marks AS (
    SELECT asset, series_id, checked_at AS first_at, checked_at AS last_at
    FROM incoming, unnest(ARRAY['check_results', 'rollup_15m', 'outages']) AS asset
    UNION ALL
    SELECT 'rollup_15m', series_id, next_at, next_at
    FROM incoming i,
         LATERAL (SELECT min(checked_at) FROM check_results
                  WHERE series_id = i.series_id AND checked_at > i.checked_at) AS following (next_at)
),
-- include: history/_note_outdated.sql
SELECT
