-- The requests of the last :window, if observations are being fetched. One far in the future is from before the
-- clock was put back.
SELECT requested_at
FROM nws_requests
WHERE requested_at > :now - :window AND requested_at <= :now + :window
  AND (EXISTS (SELECT FROM refresh_jobs WHERE kind = 'observations')
       OR EXISTS (SELECT FROM refresh_state
                  WHERE kind = 'observations' AND refreshed_at BETWEEN :now - :in_force_for AND :now + :window))
