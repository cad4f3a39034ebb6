-- An answer with no usable stages erases none, nor does a 404: a gauge in flood must not lose its alarm to a hiccup.
UPDATE nws_gauges n
SET unanswered_since = NULL, answered_at = :now, identifier = coalesce(:identifier, identifier),
    measures = CASE WHEN :has_stages OR (stages, flows) = ('{}', '{}') THEN :measures ELSE measures END,
    stages = CASE WHEN :has_stages OR (stages, flows) = ('{}', '{}') THEN :stages ELSE stages END,
    flows = CASE WHEN :has_stages OR (stages, flows) = ('{}', '{}') THEN :flows ELSE flows END,
    observed_at = :observed_at, observed_stage = :observed_stage, datum_offset = NULL,
    earlier_offset = CASE WHEN observed_at = :observed_at THEN earlier_offset
                          ELSE coalesce(datum_offset, earlier_offset) END,
    had_stages = EXISTS (SELECT FROM series s WHERE s.series_id = n.series_id AND nws_thresholds IS NOT NULL)
WHERE site_code = :site
