-- What the NWS says of a gauge: how far its flood stages can be trusted, and its forecast.

SELECT;
