"""An address that one of our servers is to listen on."""

import os
import socket
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException

from riverwatch_dagster.errors import RiverwatchError


@dataclass(frozen=True)
class Listener:
    what: str
    option: str
    host: str
    port: int

    @property
    def url(self) -> str:
        host = f"[{self.host}]" if self._is_ipv6 else self.host
        return f"http://{host}:{self.port}"

    @property
    def _is_ipv6(self) -> bool:
        return ":" in self.host

    @property
    def arguments(self) -> list[str]:
        return ["--host", self.host, "--port", str(self.port)]

    def require_free(self) -> None:
        family = socket.AF_INET6 if self._is_ipv6 else socket.AF_INET
        try:
            socket.create_server((self.host, self.port), family=family).close()
        except OSError as error:
            cause = os.strerror(error.errno).lower() if error.errno and error.errno > 0 else "no such host"
            raise RiverwatchError(
                f"{self.what} cannot listen on {self.host} port {self.port}: {cause}. Try another {self.option}."
            ) from None

    def answers(self, path: str, seconds: float) -> bool:
        """Any reply counts. A connection alone does not, since the system accepts those for a frozen server too."""
        with suppress(OSError, HTTPException), closing(HTTPConnection(self.host, self.port, timeout=seconds)) as http:
            http.request("GET", path)
            http.getresponse()
            return True
        return False
