"""PostgreSQL: finding or starting it, migrating it, and running the statements in `sql/`."""
