-- A row with `is_switch` is part of a change of sensor, and replaces whatever is stored.
-- Null qualifiers or approval mean that the file does not say. Qualifiers are joined with commas.
CREATE TEMP TABLE import_lines (
    observed_at timestamptz, line bigint, channel int, member int, value numeric, qualifiers text, approval text
);
CREATE TEMP TABLE import_rows (observed_at timestamptz, channel int, value numeric, qualifiers text, approval text);
CREATE TEMP TABLE import_channels (channel int, site_code text, parameter_code text, series_id int, rivals bigint);
CREATE TEMP TABLE import_queue (
    position bigint, observed_at timestamptz, series_id int, value numeric, qualifiers text, approval text,
    is_switch boolean, is_too_early boolean
)
