-- The stretches of a window that should agree now: closed, and on no day that waits for a recompute.
verifiable AS MATERIALIZED (
    SELECT series_id, frozen + pruned AS unchecked,
           tstzmultirange(tstzrange(:start, :end)) - coalesce((
               SELECT range_agg(tstzrange(date_trunc('day', lower(span)),
                                          date_trunc('day', upper(span) - interval '15 minutes') + interval '1 day'))
               FROM outdated o, unnest(o.spans * tstzmultirange(tstzrange(NULL, :closed))) AS span
               WHERE o.series_id = h.series_id AND o.asset = ANY (:waiting_for)
           ), '{}') AS spans
    FROM inventory h
    WHERE series_id = ANY (:series_ids)
)
