-- Suspect readings and estimates.

SELECT;
