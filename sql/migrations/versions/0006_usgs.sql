-- Other sensors, withdrawn readings, and the size of request that USGS can answer.

SELECT;
