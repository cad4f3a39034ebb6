from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    apply_file(op.get_bind(), "0016_delivery.sql")
