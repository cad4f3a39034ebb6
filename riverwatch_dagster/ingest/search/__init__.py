"""Finding gauges by name, place or region."""
