-- The alarms that are open or still to be told, and those of some series that ended after an instant.
SELECT alarm_id, series_id, worsenings, settled, state::text FROM alarms
WHERE NOT settled AND kind = ANY (:kinds)
UNION ALL
SELECT alarm_id, series_id, worsenings, settled, state::text FROM alarms
WHERE settled AND series_id = ANY (CAST(:series_ids AS int[])) AND closed_at > :ended_after AND kind = ANY (:kinds)
ORDER BY alarm_id
