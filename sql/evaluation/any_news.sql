-- What the alert loop asks every few seconds, so it must stay far cheaper than an evaluation.
SELECT EXISTS (SELECT FROM unjudged_checks) AS has_checks,
       EXISTS (SELECT FROM health_at(:now) WHERE deadline BETWEEN :since AND :now) AS has_deadline,
       EXISTS (SELECT FROM outbox WHERE sent_at IS NULL) AS has_messages,
       -- Old readings may be left unjudged for long. This changes whenever one of these rows is written.
       (SELECT sum(hashtext(concat(u.xmin, ' ', i.xmin))) FROM unjudged_readings u JOIN inventory i USING (series_id))
           AS readings_version
