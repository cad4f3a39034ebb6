-- The readings of :series_ids from :start to :end that are spikes. Discharge is computed from the gauge's stage,
-- and shares its spikes.
spikes AS MATERIALIZED (
    SELECT DISTINCT s.series_id, reading.*
    FROM series s
    JOIN series screened ON screened.site_code = s.site_code
        AND (screened.series_id = s.series_id OR (s.parameter_code, screened.parameter_code) = ('00060', '00065'))
    JOIN suspect_readings spike ON spike.series_id = screened.series_id
    CROSS JOIN LATERAL (
        SELECT observed_at, value::float FROM usgs_readings
        WHERE series_id = s.series_id AND value IS NOT NULL
          AND observed_at BETWEEN greatest(spike.start_ts, :start) AND least(spike.end_ts, :end)
        ORDER BY observed_at
    ) reading
    WHERE s.series_id = ANY (:series_ids) AND spike.kind = 'spike'
      AND spike.end_ts >= :start AND spike.start_ts <= :end
)
