"""The path by which a user's `dagster.yaml` may name our storage."""

from riverwatch_dagster.instance.storage import RiverwatchStorage

__all__ = ["RiverwatchStorage"]
