WITH finished AS (
    DELETE FROM outdated
    WHERE asset = :asset AND series_id = ANY (:series_ids) AND spans <@ tstzrange(:start, :end)
)
UPDATE outdated SET spans = spans - tstzmultirange(tstzrange(:start, :end))
WHERE asset = :asset AND series_id = ANY (:series_ids)
  AND spans && tstzrange(:start, :end) AND NOT spans <@ tstzrange(:start, :end)
