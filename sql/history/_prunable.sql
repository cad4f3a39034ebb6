-- The part of a window that can be pruned for some series: all but the days that wait for a recompute.
prunable AS MATERIALIZED (
    SELECT series_id, lower(span) AS since, upper(span) AS until
    FROM unnest(CAST(:series_ids AS int[])) AS batch (series_id)
    CROSS JOIN LATERAL unnest(tstzmultirange(tstzrange(:start, :end)) - coalesce((
        SELECT range_agg(tstzrange(date_trunc('day', lower(span)),
                                   date_trunc('day', upper(span) - interval '15 minutes') + interval '1 day'))
        FROM outdated o, unnest(o.spans) AS span
        WHERE o.series_id = batch.series_id AND o.asset = ANY (:waiting_for)
    ), '{}')) AS span
)
