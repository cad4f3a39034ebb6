from alembic import op

from riverwatch_dagster.db.migrate import apply_file

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    apply_file(op.get_bind(), "0013_nws_facts.sql")
