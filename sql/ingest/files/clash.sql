-- The first line that contradicts an earlier one. Files of one archive may revise each other.
SELECT * FROM (
    SELECT member, line, value, lag(line) OVER same AS earlier_line, lag(value) OVER same AS earlier_value
    FROM import_lines
    WHERE value IS NOT NULL
    WINDOW same AS (PARTITION BY channel, observed_at, member ORDER BY line)
) pairs
WHERE value <> earlier_value
ORDER BY member, line
LIMIT 1
