from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    apply_file(op.get_bind(), "0019_daily_values.sql")
