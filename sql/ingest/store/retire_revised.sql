-- Moves the stored readings that are about to be replaced to the revisions.
WITH replaced AS (
    DELETE FROM usgs_readings
    WHERE ctid = ANY (ARRAY(SELECT row_id FROM differences WHERE kind = 'revised'))
    RETURNING observed_at, series_id, value, qualifiers, approval
)
INSERT INTO reading_revisions SELECT *, :now FROM replaced
