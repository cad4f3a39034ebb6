-- A message that was written afresh may show a river in a lower category than the subscriber was last told.
UPDATE notified SET shown_rank = shown.value::int
FROM json_each_text(:ranks) AS shown
WHERE subscriber = :subscriber AND alarm_id = shown.key::bigint AND shown_rank > shown.value::int
