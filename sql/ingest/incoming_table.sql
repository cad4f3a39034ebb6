CREATE TEMP TABLE incoming (observed_at timestamptz, series_id int, value numeric, qualifiers text[], approval text)
ON COMMIT DROP
