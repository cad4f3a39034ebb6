"""What comes from the National Weather Service: flood stages, impacts, crests, forecasts and observations."""
