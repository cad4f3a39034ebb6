-- The time that a file covers in each series: first row to last, and on to time already fetched if that is near.
-- Near is `stale_after`, so that consecutive files leave no hole. Imports are all that a push gauge has, so for it
-- a much longer gap is silence too. One with no heartbeat is never checked, by polls or here.
SELECT series_id,
       coalesce(upper(fetched * tstzmultirange(tstzrange(since - near, since))), since) AS since,
       least(coalesce(lower(fetched * tstzmultirange(tstzrange(past_last, past_last + near))), past_last), :now) AS until
FROM json_to_recordset(:extents) AS extent (series_id int, since timestamptz, until timestamptz)
JOIN series USING (series_id)
JOIN inventory USING (series_id)
CROSS JOIN LATERAL (
    SELECT until + interval '1 microsecond', greatest(stale_after, CASE WHEN source = 'push' THEN :silence END)
) AS reach (past_last, near)
WHERE expects_readings
