"""A private certificate authority and a SOCKS proxy, on loopback."""

import shutil
import socket
import ssl
import subprocess
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer

import pytest


def self_signed(folder):
    """Make a certificate for 127.0.0.1 that is its own authority. Returns its file and its key's."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=simulated"
    extension = ["-addext", "subjectAltName=IP:127.0.0.1"]
    command = ["openssl", *request.split(), *extension, "-out", certificate, "-keyout", key]
    subprocess.run(command, check=True, capture_output=True)
    return certificate, key


def serve_tls(server, certificate, key):
    """Make a running test server speak TLS."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    accept = server._server.get_request

    def accept_tls():
        connection, peer = accept()
        return context.wrap_socket(connection, server_side=True), peer

    server._server.get_request = accept_tls
    server.origin = server.origin.replace("http://", "https://")


class SocksProxy(ThreadingTCPServer):
    """SOCKS 5 with no login. Whatever host it is asked for, it connects to that port on loopback."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _SocksHandler)
        self.url = f"socks5://127.0.0.1:{self.server_address[1]}"
        self.ports = set()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _SocksHandler(BaseRequestHandler):
    def handle(self):
        client = self.request
        client.recv(256)
        client.sendall(b"\x05\x00")
        port = int.from_bytes(client.recv(512)[-2:])
        self.server.ports.add(port)
        with socket.create_connection(("127.0.0.1", port)) as target:
            client.sendall(b"\x05\x00\x00\x01" + bytes(6))
            threading.Thread(target=_copy, args=[client, target], daemon=True).start()
            _copy(target, client)


def _copy(source, destination):
    with suppress(OSError):
        while data := source.recv(65536):
            destination.sendall(data)
