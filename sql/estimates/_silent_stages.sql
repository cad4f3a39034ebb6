-- The watched stage series that are past their deadline, and not yet silent for too long to estimate.
silent AS NOT MATERIALIZED (
    SELECT series_id, site_code, thresholds, newest_at AS last_seen_at, newest_value AS last_stage
    FROM series JOIN inventory USING (series_id)
    WHERE watched AND expects_readings AND parameter_code = :stage
      AND newest_at >= :now - :longest AND newest_at + stale_after < :now
)
