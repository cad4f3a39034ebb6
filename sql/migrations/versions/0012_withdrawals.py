from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    apply_file(op.get_bind(), "0012_withdrawals.sql")
