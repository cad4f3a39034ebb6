-- Adds the series that are not there yet, unwatched, with the rows that every series has.
WITH wanted AS (
    SELECT * FROM json_populate_recordset(NULL::series, :series)
),
new_gauges AS (
    INSERT INTO gauges (site_code) SELECT DISTINCT site_code FROM wanted ON CONFLICT DO NOTHING
),
added AS (
    INSERT INTO series (site_code, parameter_code, stale_after, offline_after, reports_every)
    SELECT site_code, parameter_code, w.stale_after, w.offline_after, w.reports_every
    FROM wanted w
    LEFT JOIN series s USING (site_code, parameter_code)
    WHERE s.series_id IS NULL
    ORDER BY site_code, parameter_code
    RETURNING series_id
),
new_holdings AS (
    INSERT INTO inventory (series_id) SELECT series_id FROM added
)
INSERT INTO monitoring_state (series_id) SELECT series_id FROM added
