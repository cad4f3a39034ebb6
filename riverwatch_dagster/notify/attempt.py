"""Supervising one attempt to send: it ends at its timeout, and if it fails, the cause is known.

Apprise offers neither. Its timeouts apply to each read, so a reply that trickles in never times out, and it reports
only success or failure. This module therefore watches the sockets and the log records of the sending thread.
No cause quotes a URL, a host or a reply, since any of them may hold a secret.
"""

import logging
import os
import smtplib
import socket
import ssl
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from http import HTTPStatus
from typing import Any

from riverwatch_dagster import network

# After these redirects the request is repeated with its body. After the others it becomes an empty GET.
REDIRECTS_WITH_BODY = (307, 308)
# OpenSSL's reasons for refusing a certificate that no private CA would cure.
_CERTIFICATE_FAULTS = {10: "has expired", 62: "is for another host", 64: "is for another host"}

_current: ContextVar["Attempt | None"] = ContextVar("attempt", default=None)


class Attempt(logging.Handler):
    """What happened while one message was being sent to one recipient."""

    def __init__(self, timeout: float) -> None:
        super().__init__()
        self.timeout = timeout
        # The status of each HTTP reply.
        self.statuses: list[int] = []
        self.error: BaseException | None = None
        self._deadline = time.monotonic() + timeout
        self._sockets: list[socket.socket] = []
        self._guard = threading.Lock()
        self._was_cut_off = False

    @property
    def has_timed_out(self) -> bool:
        return self._was_cut_off or any(isinstance(error, TimeoutError) for error in _causes(self.error))

    @property
    def redirects(self) -> list[int]:
        return [status for status in self.statuses if 300 <= status < 400]

    def cause(self) -> str:
        """Say why the attempt failed, in words that follow the name of the address."""
        if self.has_timed_out:
            return f"did not answer within {self.timeout:g} s"
        if self.error and (cause := _connection_cause(self.error)):
            return cause
        if refusals := [status for status in self.statuses if status >= 400]:
            return f"answered {_named(refusals[-1])}"
        if self.redirects:
            return f"answered {_named(self.redirects[-1])}, a redirect; use the URL that it redirects to"
        if self.error:
            return f"failed with {type(self.error).__name__}"
        return "did not accept the message"

    def emit(self, record: logging.LogRecord) -> None:
        """A plugin logs a failure while it handles the exception, so that exception is the cause."""
        self.error = sys.exception() or self.error

    def throttle(self, last_io: object = None, wait: float | None = None) -> None:
        """Replace a plugin's pause, which would otherwise last as long as the service asks."""
        if wait and time.monotonic() + wait > self._deadline:
            raise InterruptedError
        time.sleep(wait or 0)

    def add_socket(self, connection: socket.socket) -> None:
        with self._guard:
            if self._was_cut_off:
                raise TimeoutError
            # TLS takes over the original socket object, so a duplicate is kept.
            self._sockets.append(socket.fromfd(connection.fileno(), connection.family, connection.type))

    def cut_off(self) -> None:
        with self._guard:
            self._was_cut_off = True
            for connection in self._sockets:
                network.hang_up(connection)

    def close_sockets(self) -> None:
        for connection in self._sockets:
            connection.close()


@contextmanager
def supervised(service: Any) -> Iterator[Attempt]:
    """Supervise what this thread sends for one of Apprise's plugins during the block."""
    _install_hooks()
    attempt = Attempt(service.socket_read_timeout)
    # A logger that is made directly has no parent, so the plugin's records, which hold URLs, reach only the attempt.
    service.logger = logging.Logger("attempt", logging.WARNING)
    service.logger.addHandler(attempt)
    service.throttle = attempt.throttle
    timer = threading.Timer(attempt.timeout, attempt.cut_off)
    token = _current.set(attempt)
    timer.start()
    try:
        yield attempt
    finally:
        timer.cancel()
        timer.join()
        _current.reset(token)
        attempt.close_sockets()


@cache
def _install_hooks() -> None:
    sys.addaudithook(_note_connection)
    for name, note in (("urllib3.connectionpool", _note_status), ("apprise", _note_mail_error)):
        log = logging.getLogger(name)
        log.addFilter(note)
        log.setLevel(logging.DEBUG)


def _note_connection(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "socket.connect" and (attempt := _current.get()):
        attempt.add_socket(arguments[0])


def _note_status(record: logging.LogRecord) -> bool:
    """Read urllib3's record of a reply, which ends with the status and the length. Every record is then dropped."""
    attempt = _current.get()
    if attempt and record.funcName == "_make_request" and isinstance(record.args, tuple):
        status = record.args[-2]
        if isinstance(status, int):
            attempt.statuses.append(status)
    return False


def _note_mail_error(_: logging.LogRecord) -> bool:
    """Apprise logs a refusal by a mail server on its own logger, and not the plugin's. Every record is then dropped."""
    attempt = _current.get()
    error = sys.exception()
    if attempt and isinstance(error, smtplib.SMTPException):
        attempt.error = error
    return False


def _named(status: int) -> str:
    with suppress(ValueError):
        return f"{status} {HTTPStatus(status).phrase}"
    return str(status)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """Yield an exception and those that led to it."""
    while error:
        yield error
        error = error.__cause__ or error.__context__


def _connection_cause(error: BaseException) -> str | None:
    errors = list(_causes(error))
    # requests, urllib3, httpx and PySocks each have their own classes for this.
    if any("Proxy" in type(one).__name__ for one in errors):
        return "could not be reached through the proxy"
    for one in errors:
        if cause := _mail_cause(one) or _socket_cause(one):
            return cause
    return None


def _mail_cause(error: BaseException) -> str | None:
    match error:
        case smtplib.SMTPAuthenticationError():
            return f"refused the user name or password (SMTP {error.smtp_code})"
        case smtplib.SMTPRecipientsRefused():
            code, _ = next(iter(error.recipients.values()))
            return f"refused the recipient (SMTP {code})"
        case smtplib.SMTPResponseException():
            return f"refused the message (SMTP {error.smtp_code})"
        case smtplib.SMTPNotSupportedError():
            return "does not offer the STARTTLS or login that the URL asks for"
        case smtplib.SMTPServerDisconnected():
            return "closed the connection"
    return None


def _socket_cause(error: BaseException) -> str | None:
    match error:
        case ssl.SSLCertVerificationError() if error.verify_code in _CERTIFICATE_FAULTS:
            return f"has a certificate that {_CERTIFICATE_FAULTS[error.verify_code]}"
        case ssl.SSLCertVerificationError():
            return "has a certificate that is not trusted; for a private CA, set SSL_CERT_FILE"
        case ssl.SSLError():
            return "failed the TLS handshake"
        case socket.gaierror():
            return "has a host name that could not be resolved"
        case ConnectionRefusedError():
            return "refused the connection"
        case ConnectionError():
            return "closed the connection"
        case OSError(errno=int(number)):
            return f"could not be reached ({os.strerror(number)})"
    return None
