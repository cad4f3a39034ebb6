"""What `up` and `demo` run on: their processes, the watchdog, and the following of the configuration file."""
