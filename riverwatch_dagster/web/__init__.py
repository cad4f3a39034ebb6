"""The status page: rendered on the server, from the database alone. It writes only leases and acknowledgements."""
