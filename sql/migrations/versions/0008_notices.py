from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    apply_file(op.get_bind(), "0008_notices.sql")
