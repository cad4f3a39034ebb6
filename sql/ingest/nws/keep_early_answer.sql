INSERT INTO nws_early_answers (site_code, nws_id, url_hash, answered_at, answer)
VALUES (:site, :nws_id, :url_hash, :now, :answer)
ON CONFLICT (site_code) DO UPDATE
    SET nws_id = excluded.nws_id, url_hash = excluded.url_hash, answered_at = excluded.answered_at,
        answer = excluded.answer
