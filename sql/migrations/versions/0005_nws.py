from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    apply_file(op.get_bind(), "0005_nws.sql")
