"""Asking whether the code server is alive.

Private API: the public way is the command `dagster api grpc-health-check`, which takes seconds to start, and which
asks only the outer of the code server's two processes.
"""

from pathlib import Path

from dagster._core.errors import DagsterUserCodeUnreachableError
from dagster._grpc.client import DagsterGrpcClient


def answers(socket: Path, seconds: int) -> bool:
    """The outer process passes this question on to the one that holds the definitions and starts the runs."""
    try:
        DagsterGrpcClient(socket=str(socket)).get_server_id(timeout=seconds)
    except DagsterUserCodeUnreachableError:
        return False
    return True
