"""An address that one of our servers is to listen on."""

import os
import socket
from contextlib import suppress
from dataclasses import dataclass

from riverwatch_dagster.errors import RiverwatchError


@dataclass(frozen=True)
class Listener:
    what: str
    option: str
    host: str
    port: int

    @property
    def url(self) -> str:
        return f"http://{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}"

    def require_free(self) -> None:
        try:
            socket.create_server(
                (self.host, self.port), family=socket.AF_INET6 if ":" in self.host else socket.AF_INET
            ).close()
        except OSError as error:
            cause = os.strerror(error.errno).lower() if error.errno and error.errno > 0 else "no such host"
            raise RiverwatchError(
                f"{self.what} cannot listen on {self.host} port {self.port}: {cause}. Try another {self.option}."
            ) from None

    def answers(self) -> bool:
        with suppress(OSError), socket.create_connection((self.host, self.port), timeout=1):
            return True
        return False
