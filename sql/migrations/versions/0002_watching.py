from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    apply_file(op.get_bind(), "0002_watching.sql")
