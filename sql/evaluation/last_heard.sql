-- Each polled gauge by its freshest series, if enough of them are late for the source to be in question.
WITH heard AS MATERIALIZED (
    SELECT max(newest_at) AS observed_at, max(reports_every) + :delivery AS overdue_after,
           max(stale_after) AS stale_after,
           coalesce(bool_and(failed_requests = 0 AND last_poll_succeeded
                             >= :now - 2 * (SELECT poll_every FROM settings)), false) AS is_answered,
           bool_and(series_id IN (SELECT series_id FROM alarms
                                  WHERE kind = 'outage' AND closed_at IS NULL AND NOT settled)) AS is_out
    FROM series JOIN inventory USING (series_id) JOIN monitoring_state USING (series_id)
    WHERE watched AND source = 'usgs' AND on_stale <> 'hold' AND newest_at IS NOT NULL
      AND in_season(season_from, season_to, (SELECT timezone FROM settings), :now)
    GROUP BY site_code
)
SELECT * FROM heard
WHERE (SELECT avg((:now > observed_at + overdue_after)::int) FROM heard WHERE NOT is_out) >= :share
