-- Applies the configuration to each series, and notes the history that a changed rule makes out of date.
-- Returns the series that are now pinned to another sensor than their readings came from.
WITH wanted AS (
    SELECT s.series_id, s AS was, w AS will
    FROM json_populate_recordset(NULL::series, :series) w
    JOIN series s USING (site_code, parameter_code)
),
dropped AS (
    UPDATE series SET watched = false
    WHERE watched AND series_id IN (SELECT series_id FROM series EXCEPT SELECT series_id FROM wanted)
),
applied AS (
    UPDATE series s
    SET watched = true, source = (will).source, stale_after = (will).stale_after,
        offline_after = (will).offline_after, reports_every = (will).reports_every,
        expects_readings = (will).expects_readings, on_stale = (will).on_stale,
        season_from = (will).season_from, season_to = (will).season_to,
        configured_thresholds = (will).configured_thresholds, rules = (will).rules,
        time_series_id = coalesce((will).time_series_id, s.time_series_id),
        time_series_pinned = (will).time_series_id IS NOT NULL
    FROM wanted WHERE s.series_id = wanted.series_id
),
marks AS (
    SELECT 'check_results' AS asset, series_id, lower(span) AS first_at,
           upper(span) - interval '1 microsecond' AS last_at
    FROM wanted JOIN inventory USING (series_id), unnest(fetched) AS span
    WHERE ((was).stale_after, (was).season_from, (was).season_to)
              IS DISTINCT FROM ((will).stale_after, (will).season_from, (will).season_to)
       OR (will).season_from IS NOT NULL AND :timezone <> (SELECT timezone FROM settings)
    UNION ALL
    SELECT 'daily_values', series_id, noon, noon  -- Noon UTC is on the same date in every gauge's zone.
    FROM wanted JOIN daily_values USING (series_id), LATERAL (SELECT local_date::timestamptz + '12 hours') AS day (noon)
    WHERE (was).stale_after <> (will).stale_after
),
-- include: history/_note_outdated.sql
SELECT series_id FROM wanted WHERE (was).time_series_id <> (will).time_series_id
