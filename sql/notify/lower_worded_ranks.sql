-- A message written afresh may say that a river is lower than the subscriber was last told.
UPDATE notified SET worded_rank = worded.value::int
FROM json_each_text(:ranks) AS worded
WHERE subscriber = :subscriber AND alarm_id = worded.key::bigint AND alarm_id = ANY (:alarm_ids)
  AND worded_rank > worded.value::int
