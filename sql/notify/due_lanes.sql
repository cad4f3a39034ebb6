-- Messages wait in a lane for each address and kind, and go in order, so a lane is due when its oldest is.
SELECT subscriber, address_key, kind
FROM (SELECT DISTINCT ON (subscriber, address_key, kind) * FROM outbox WHERE sent_at IS NULL
      ORDER BY subscriber, address_key, kind, position) oldest
-- No delay is this long, unless the clock has stepped back.
WHERE retry_at IS NULL OR retry_at <= :now OR retry_at > :now + :longest_delay
