from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    apply_file(op.get_bind(), "0017_doubts.sql")
