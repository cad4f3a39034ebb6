"""The NWS client: flood stages and their checks, forecasts, and the pause after a 429."""
