from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    apply_file(op.get_bind(), "0011_inputs.sql")
