-- The out-of-date time of one chunk: an asset, some series, a window.
--
-- The statements that use it reach the large tables through LATERAL subqueries, fenced with OFFSET 0
-- where need be. That makes one index range for each span, whatever the planner's statistics say.
work AS (
    SELECT series_id, o.spans * tstzmultirange(tstzrange(:start, :end)) AS spans, h.fetched, h.pruned, h.frozen
    FROM outdated o
    JOIN inventory h USING (series_id)
    WHERE o.asset = :asset AND series_id = ANY (:series_ids)
)
