"""A TCP relay to the test database, which can swallow traffic as a failing network does."""

import socket
import threading
from contextlib import suppress

from sqlalchemy import make_url


class Relay:
    def __init__(self, url):
        url = make_url(url)
        self._target = f"{url.query['host']}/.s.PGSQL.{url.port or 5432}"
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = [self._listener]
        self.url = f"postgresql://{url.username}@127.0.0.1:{self._listener.getsockname()[1]}/{url.database}"
        self.is_swallowing = False

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        for one in self._sockets:
            with suppress(OSError):
                one.shutdown(socket.SHUT_RDWR)
            one.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.socket(socket.AF_UNIX)
                server.connect(self._target)
                self._sockets += [client, server]
                for ends in ((client, server), (server, client)):
                    threading.Thread(target=self._copy, args=ends, daemon=True).start()

    def _copy(self, source, destination):
        with suppress(OSError):
            while data := source.recv(65536):
                if not self.is_swallowing:
                    destination.sendall(data)
        if not self.is_swallowing:
            with suppress(OSError):
                destination.shutdown(socket.SHUT_RDWR)
