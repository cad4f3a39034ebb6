"""Running jobs in the command's own process, for the commands that work without the daemon."""
