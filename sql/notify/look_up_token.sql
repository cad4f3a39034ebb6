-- A token's open alarms, split by whether anything at their gauge has got worse since: one of them, or a new one.
WITH token AS (
    SELECT * FROM ack_tokens WHERE token_hash = :token_hash AND expires_at > :now
),
named AS (
    SELECT a.*, s.site_code, was.value::int AS worsenings_then
    FROM token, jsonb_each_text(token.worsenings) AS was
    JOIN alarms a ON a.alarm_id = was.key::bigint
    JOIN series s USING (series_id)
)
SELECT subscriber,
       ARRAY(SELECT alarm_id FROM named WHERE closed_at IS NULL AND worsenings = worsenings_then ORDER BY 1) AS covered,
       ARRAY(SELECT a.alarm_id FROM alarms a JOIN series s USING (series_id)
             WHERE a.closed_at IS NULL AND NOT a.settled AND a.acknowledged_at IS NULL AND (
                 a.alarm_id IN (SELECT alarm_id FROM named WHERE worsenings > worsenings_then)
                 OR a.alarm_id > (SELECT max(alarm_id) FROM named)
                    AND s.site_code IN (SELECT site_code FROM named WHERE site_code <> ''))
             ORDER BY 1) AS worsened
FROM token
