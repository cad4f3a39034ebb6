from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    apply_file(op.get_bind(), "0009_runs.sql")
