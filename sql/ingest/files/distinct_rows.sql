-- One row for a channel and instant: one with a value before one without, an approved one, then the last.
INSERT INTO import_rows
SELECT DISTINCT ON (channel, observed_at) observed_at, channel, value, qualifiers, approval
FROM import_lines
ORDER BY channel, observed_at, value IS NULL, approval IS DISTINCT FROM 'Approved', member DESC, line DESC
