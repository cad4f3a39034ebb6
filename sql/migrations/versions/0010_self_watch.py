from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    apply_file(op.get_bind(), "0010_self_watch.sql")
