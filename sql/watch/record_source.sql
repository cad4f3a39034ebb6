UPDATE monitoring_state
SET last_poll_attempted = :now,
    last_poll_succeeded = CASE WHEN :status = 'down' THEN last_poll_succeeded ELSE :now END,
    consecutive_failures = CASE WHEN :status = 'down' THEN consecutive_failures + 1 ELSE 0 END,
    status_since = CASE WHEN status = :status THEN status_since ELSE :now END,
    status = :status,
    poll_error = :error
WHERE series_id = 0
