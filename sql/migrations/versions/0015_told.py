from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    apply_file(op.get_bind(), "0015_told.sql")
