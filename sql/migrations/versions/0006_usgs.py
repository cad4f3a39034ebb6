from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    apply_file(op.get_bind(), "0006_usgs.sql")
