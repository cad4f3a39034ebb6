"""What is wrong now, computed afresh from the readings.

`course` turns readings into episodes. `river`, `ahead`, `sight`, `source` and `own` turn those and the other evidence
into conditions, and `reconcile` makes the stored alarms match. `engine` runs these steps. Only `store`, `mutes` and
`failing_addresses` touch the database, so live watching, backtests and tests run the same code.
"""
