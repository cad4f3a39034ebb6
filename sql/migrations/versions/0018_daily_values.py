from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0018"
down_revision = "0017"


def upgrade() -> None:
    apply_file(op.get_bind(), "0018_daily_values.sql")
