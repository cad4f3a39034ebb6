# Riverwatch's configuration. Only `gauges` is required; docs/reference/configuration.md has every key.

timezone: $timezone  # For the times in messages: an IANA name, such as America/Los_Angeles.

gauges:
$gauges
    # parameters: [discharge, stage]        # The default. Five-digit USGS codes also work.
    # stale_after: 2h                       # Otherwise 135 min, or 95 min for `tier: critical`.
    # flood_stages: {minor: 28, major: 32}  # In feet. Otherwise they come from the NWS.

# Who gets alerts. Addresses are Apprise URLs, and ${NAME} comes from the environment.
# subscribers:
#   - name: duty
#     notify: ["${DUTY_URL}"]
#     gauges: all

# Your own thresholds: above, below or rising. Test them on past readings with `riverwatch backtest`.
# alarms:
#   - {name: low-field, site: "$first_site", parameter: stage, above: 25, for: 30m}

# digests:
#   - {name: morning, cron: "0 7 * * *", to: [duty]}

# Fetched regularly while all is well, so that an outside monitor notices if Riverwatch stops.
# heartbeat_url: "${HEARTBEAT_URL}"

# The USGS key goes in the environment, as API_USGS_PAT.
# usgs: {poll_every: 5m, requests_per_hour: 1000}
