"""Running jobs in this process, for the commands that work without the daemon."""
