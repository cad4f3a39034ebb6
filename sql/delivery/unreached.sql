-- The subscribers whose last alert has been tried, and has reached none of their recipients.
SELECT subscriber FROM recipients
WHERE subscriber IN (SELECT subscriber FROM recipients WHERE attempts > 0)
GROUP BY subscriber
HAVING bool_and(attempts > 0)
ORDER BY subscriber
