from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    apply_file(op.get_bind(), "0014_river_alarms.sql")
