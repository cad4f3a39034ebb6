# Dagster's settings. A bare `dagster` command reads them from the current folder;
# `riverwatch` copies them into its home.

# Runs, events and ticks live in Riverwatch's own database, wherever that is.
storage:
  custom:
    module: riverwatch_dagster.instance.storage
    class: RiverwatchStorage

# Backfills and the filling of history get two slots each, so a poll never waits behind them.
run_coordinator:
  module: dagster.core.run_coordinator
  class: QueuedRunCoordinator
  config:
    max_concurrent_runs: 10
    dequeue_interval_seconds: 4
    tag_concurrency_limits:
      - {key: dagster/backfill, limit: 2}
      - {key: riverwatch/history, limit: 2}

run_monitoring:
  enabled: true
  start_timeout_seconds: 180
  cancel_timeout_seconds: 60
  poll_interval_seconds: 60

sensors:
  use_threads: true
  # One for each sensor, so that a tick which waits for a slow address holds up no other.
  num_workers: 10

retention:
  schedule:
    purge_after_days: {skipped: 1, failure: 7, success: 7}
  sensor:
    purge_after_days: {skipped: 1, failure: 7, success: 7}

telemetry:
  enabled: false

nux:
  enabled: false
