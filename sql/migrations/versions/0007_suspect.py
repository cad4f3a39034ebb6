from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    apply_file(op.get_bind(), "0007_suspect.sql")
