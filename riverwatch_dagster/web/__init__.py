"""The status page: read-only, rendered on the server, from the database alone."""
