-- The gauges for which the NWS is wanted as a second source. One in or near high water is due after :time_to_live.
-- Any other is wanted only while the source fails, and is due three times less often.
WITH out_of_sight AS (
    -- include: refresh/_out_of_sight.sql
),
asked AS (
    SELECT u.site_code, u.source_fails, true AS by_its_past,
           coalesce(:now - r.refreshed_at NOT BETWEEN -:time_to_live AND 3 * :time_to_live, true) AS is_long_due
    FROM out_of_sight u
    LEFT JOIN refresh_state r ON r.site_code = u.site_code AND r.kind = 'observations'
    LEFT JOIN nws_observations o ON o.site_code = u.site_code
    WHERE NOT EXISTS (SELECT FROM refresh_jobs j WHERE j.site_code = u.site_code AND j.kind = 'observations')
      -- If neither service has heard from a gauge for a day, it is broken, and is asked about only every 6 hours.
      AND (greatest(u.newest_at, o.observed_at) > :now - interval '1 day'
           OR date_bin('6 hours', r.refreshed_at, 'epoch') IS DISTINCT FROM date_bin('6 hours', :now, 'epoch'))
),
high AS (
    -- include: refresh/_high_water.sql
)
SELECT site_code FROM high
UNION
SELECT site_code FROM asked WHERE source_fails AND is_long_due
