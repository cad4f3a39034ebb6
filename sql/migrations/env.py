"""Alembic's entry point. `riverwatch_dagster.db.migrate` supplies the connection, locked and in a transaction."""

from alembic import context

context.configure(
    connection=context.config.attributes["connection"],
    version_table="schema_version",
    version_table_schema="riverwatch",
)
context.run_migrations()
