from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    apply_file(op.get_bind(), "0004_thresholds.sql")
