-- The requests of the last :window, if the NWS has lately answered 429 and observations are being fetched. One far in
-- the future is from before the clock was put back.
SELECT requested_at
FROM nws_requests
WHERE requested_at > :now - :window AND requested_at <= :now + :window
  AND (SELECT nws_paused_until FROM settings) BETWEEN :now - :after_a_pause AND :now + :after_a_pause
  AND (EXISTS (SELECT FROM refresh_jobs WHERE kind = 'observations')
       OR EXISTS (SELECT FROM refresh_state
                  WHERE kind = 'observations' AND refreshed_at BETWEEN :now - :after_an_observation AND :now + :window))
