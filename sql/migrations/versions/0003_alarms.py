from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    apply_file(op.get_bind(), "0003_alarms.sql")
