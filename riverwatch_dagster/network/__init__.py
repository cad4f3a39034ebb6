"""What every outbound connection shares: certificates, proxies, a deadline, and no secret in a log.

Python's HTTP and mail libraries each read different environment variables. This package makes them agree.
"""

from riverwatch_dagster.network import certificates, proxies
from riverwatch_dagster.network.http import client, deadline
from riverwatch_dagster.network.logs import unlogged

__all__ = ["certificates", "client", "deadline", "problems", "proxies", "unlogged"]


def problems() -> list[str]:
    """Describe each certificate or proxy variable that cannot be used."""
    return certificates.problems() + proxies.problems()
