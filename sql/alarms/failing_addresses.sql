-- An address is failing if an attempt to send it a message has failed, or if it was found to be unusable.
WITH refusing AS (
    SELECT subscriber, address_key, count(*) AS waiting, max(attempts) AS attempts, min(failing_since) AS since,
           (array_agg(error ORDER BY position DESC) FILTER (WHERE error IS NOT NULL))[1] AS error,
           bool_or(delivered_to <> '{}') AS is_partial
    FROM waiting_messages
    GROUP BY subscriber, address_key
    HAVING max(attempts) > 0
),
unusable AS (
    SELECT subscriber, address_key, checked_at AS since, error
    FROM address_checks, settings
    WHERE error IS NOT NULL
      AND addresses @> jsonb_build_array(jsonb_build_object('subscriber', subscriber, 'address_key', address_key))
)
SELECT subscriber, address_key, coalesce(waiting, 0) AS waiting, coalesce(attempts, 0) AS attempts,
       least(refusing.since, unusable.since) AS since, coalesce(refusing.error, unusable.error) AS error,
       coalesce(is_partial, false) AS is_partial
FROM refusing FULL JOIN unusable USING (subscriber, address_key)
ORDER BY subscriber, address_key
