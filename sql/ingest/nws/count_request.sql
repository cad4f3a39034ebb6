WITH expired AS (
    DELETE FROM nws_requests WHERE requested_at NOT BETWEEN :now - :window AND :now + :window
)
INSERT INTO nws_requests VALUES (:now)
