from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0001"
down_revision = None


def upgrade() -> None:
    apply_file(op.get_bind(), "0001_history.sql")
