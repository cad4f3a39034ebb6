"""One attempt to send: what is sent, how long it may take, and why it failed.

No cause quotes a URL, a host or a reply, since any of them may hold a secret.
"""

import os
import smtplib
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

import httpx

from riverwatch_dagster import network
from riverwatch_dagster.notify.message import Tone

# For the whole attempt, and for connecting to each of a host's addresses. The URL's `rto` and `cto` replace them.
TIMEOUT_SECONDS = 30
CONNECT_SECONDS = 15
# After these redirects the request is repeated with its body. After the others it becomes an empty GET.
REDIRECTS_WITH_BODY = (307, 308)
# OpenSSL's reasons for refusing a certificate that no private CA would cure.
_CERTIFICATE_FAULTS = {10: "has expired", 62: "is for another host", 64: "is for another host"}


@dataclass(frozen=True)
class Text:
    """A finished message, fitted to its service and escaped."""

    title: str
    body: str
    tone: Tone
    is_urgent: bool = False
    # Mail sends this in place of the body.
    html: str | None = None
    # Further fields for a webhook.
    payload: Mapping[str, Any] = field(default_factory=dict)


class Refused(Exception):
    """The service answered, and did not take the message. The text is the cause."""

    # It objected to something in the message, and might take another.
    is_about_content = False

    @classmethod
    def with_status(cls, status: int) -> "Refused":
        named = str(status)
        with suppress(ValueError):
            named += f" {HTTPStatus(status).phrase}"
        if 300 <= status < 400:
            return cls(f"answered {named}, a redirect; use the URL that it redirects to")
        refusal = cls(f"answered {named}")
        refusal.is_about_content = status in (400, 413, 422)
        return refusal


class Attempt:
    """The time that starts when it is made, and the settings of one recipient."""

    def __init__(self, service: Any, options: Mapping[str, str]) -> None:
        # Apprise's plugin, which holds what it has read from the URL, and the options that the URL itself gives.
        self.service = service
        self.options = options
        connect_seconds = service.socket_connect_timeout if "cto" in options else CONNECT_SECONDS
        self.seconds = service.socket_read_timeout if "rto" in options else max(TIMEOUT_SECONDS, connect_seconds)
        self.connect_seconds = min(connect_seconds, self.seconds)
        self.ends_at = time.monotonic() + self.seconds

    @property
    def seconds_left(self) -> float:
        return max(self.ends_at - time.monotonic(), 0)

    def follows(self, redirect: int) -> bool:
        """Some services, such as Google Apps Script, redirect after they have taken a message: hence `redirect=yes`."""
        if "redirect" in self.options:
            return bool(self.service.redirects)
        return redirect in REDIRECTS_WITH_BODY

    def in_thread(self, work: Callable[[], None]) -> None:
        """Run code whose timeouts apply only to each read. At the deadline it is left behind, with a TimeoutError."""
        outcome: Future[None] = Future()

        def run() -> None:
            try:
                with network.unlogged():
                    work()
                outcome.set_result(None)
            except Exception as error:
                outcome.set_exception(error)

        # A pool's thread would keep the process from ending.
        threading.Thread(target=run, name="send", daemon=True).start()
        outcome.result(self.seconds_left)

    def cause(self, error: BaseException) -> str:
        """Say why the attempt failed, in words that follow the name of the address."""
        if isinstance(error, Refused):
            return str(error)
        errors = list(_causes(error))
        # requests, urllib3, httpx and PySocks each have their own classes for this.
        if any("Proxy" in type(one).__name__ for one in errors):
            return "could not be reached through the proxy"
        if is_timeout(error):
            # Only connecting has a limit that can pass before the deadline.
            if self.seconds_left:
                return f"did not accept a connection within {self.connect_seconds:g} s"
            return f"did not answer within {self.seconds:g} s"
        for one in errors:
            if cause := _mail_cause(one) or _socket_cause(one):
                return cause
        return f"failed with {type(error).__name__}"


def is_timeout(error: BaseException) -> bool:
    return any(isinstance(one, TimeoutError | httpx.TimeoutException) for one in _causes(error))


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """Yield an exception and those that led to it."""
    while error:
        yield error
        error = error.__cause__ or error.__context__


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
        case ConnectionError() | httpx.RemoteProtocolError():
            return "closed the connection"
        case OSError(errno=int(number)):
            return f"could not be reached ({os.strerror(number)})"
    return None
