"""Getting messages to addresses: retries, direct messages and the heartbeat.

`recipients` hands one finished text to one recipient, through one of the `transports`.
"""
