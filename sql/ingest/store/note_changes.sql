-- Notes what changed values have made out of date: the alarms, and each computed table.
WITH reach AS MATERIALIZED (
    -- A changed value affects every check up to the next usable reading, which may be days later.
    SELECT days.*, (SELECT min(observed_at) FROM usgs_readings
                    WHERE series_id = days.series_id AND observed_at > last_at AND value IS NOT NULL) AS next_usable
    FROM json_to_recordset(:days) AS days (series_id int, first_at timestamptz, last_at timestamptz)
),
unjudged AS (
    INSERT INTO unjudged_readings AS u SELECT series_id, min(first_at) FROM reach GROUP BY series_id
    ON CONFLICT (series_id) DO UPDATE SET since = least(u.since, excluded.since)
),
marks AS (
    SELECT asset, series_id, first_at, last_at FROM reach, unnest(ARRAY['rollup_15m', 'daily_values']) AS asset
    UNION ALL
    SELECT 'suspect_readings', series_id, first_at, last_at FROM reach JOIN series USING (series_id)
    WHERE parameter_code <> '00060'  -- Only heights are screened, and most other series are discharge.
    UNION ALL
    -- Checks are derived only for time that has been fetched or imported.
    SELECT 'check_results', series_id, lower(span), upper(span) - interval '1 microsecond'
    FROM reach JOIN inventory USING (series_id), unnest(fetched * tstzmultirange(tstzrange(first_at, next_usable))) AS span
    UNION ALL
    -- An outage records the last reading before it, which may be one of these.
    SELECT 'outages', series_id, detected_start, detected_start
    FROM reach, LATERAL (
        SELECT detected_start FROM outages
        WHERE series_id = reach.series_id AND confirmed_at >= first_at
          AND tstzrange(first_at, next_usable) @> detected_start OFFSET 0
    ) after_this_reading
),
-- include: history/_note_outdated.sql
SELECT
