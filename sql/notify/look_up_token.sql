-- What a token covers, and what has got worse at the same gauges since it was issued.
WITH token AS (
    SELECT * FROM ack_tokens WHERE token_hash = :token_hash AND expires_at > :now
),
named AS (
    SELECT a.alarm_id, s.site_code, a.worsenings > was.value::int AS has_worsened
    FROM token, jsonb_each_text(token.times_worsened) AS was
    JOIN alarms a ON a.alarm_id = was.key::bigint
    JOIN series s USING (series_id)
),
-- The open alarms that the token names, and those that opened later at the same gauges.
open_alarms AS (
    SELECT alarm_id,
           named.alarm_id IS NOT NULL AND NOT named.has_worsened
               AND coalesce(told.stepped_at <= token.issued_at, true) AS is_covered,
           CASE WHEN a.acknowledged_at IS NOT NULL AND a.acknowledged_by IS NULL THEN true
                -- An alarm that another one speaks for is never told, so the subscriber has no row for it.
                WHEN told.alarm_id IS NULL THEN a.acknowledged_at IS NOT NULL
                ELSE told.is_acknowledged AND (a.acknowledged_at IS NOT NULL OR told.times_worsened = a.worsenings)
           END AS is_acknowledged
    FROM alarms a
    JOIN series s USING (series_id)
    LEFT JOIN named USING (alarm_id)
    CROSS JOIN token
    LEFT JOIN notified told USING (alarm_id, subscriber)
    WHERE a.closed_at IS NULL AND NOT a.settled AND (
        named.alarm_id IS NOT NULL
        OR alarm_id > (SELECT max(alarm_id) FROM named)
           AND s.site_code IN (SELECT site_code FROM named WHERE site_code <> ''))
)
SELECT subscriber,
       ARRAY(SELECT alarm_id FROM open_alarms WHERE is_covered ORDER BY 1) AS covered,
       ARRAY(SELECT alarm_id FROM open_alarms WHERE NOT is_covered AND NOT is_acknowledged ORDER BY 1) AS worsened,
       EXISTS (SELECT FROM open_alarms WHERE is_covered AND NOT is_acknowledged) AS is_waiting
FROM token
