"""Asking whether the code server is working.

Private API: the public way is the command `dagster api grpc-health-check`, which takes seconds to start, and which
asks only the outer of the code server's two processes.
"""

from pathlib import Path

import dagster as dg
from dagster._core.errors import DagsterUserCodeUnreachableError
from dagster._grpc.client import DagsterGrpcClient
from dagster._grpc.types import ListRepositoriesResponse


def answers(socket: Path, seconds: int) -> bool:
    """Whether the process that holds the definitions answers, and has loaded them.

    A server that started while the database was away keeps that error for good, and must be started again.
    """
    client = DagsterGrpcClient(socket=str(socket))
    try:
        client.get_server_id(timeout=seconds)  # The next call takes no timeout, so this one finds a hang.
        reply = client.list_repositories()
    except DagsterUserCodeUnreachableError:
        return False
    return isinstance(dg.deserialize_value(reply), ListRepositoriesResponse)
