UPDATE recipients r
SET record = saved.record, attempts = saved.attempts, retry_at = saved.retry_at, error = saved.error,
    failing_since = saved.failing_since, failed_news = saved.failed_news
FROM json_populate_recordset(NULL::recipients, :recipients) saved
WHERE (r.subscriber, r.address_key, r.recipient_key) = (saved.subscriber, saved.address_key, saved.recipient_key)
