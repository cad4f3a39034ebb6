"""Sending mail. Apprise writes the message, but its own sending hides a server's refusal and has no deadline."""

import smtplib
import socket
from contextlib import closing, suppress
from typing import Any

from riverwatch_dagster import network
from riverwatch_dagster.delivery.transports.attempt import Attempt, Refused, Text
from riverwatch_dagster.delivery.transports.plugins import converted

_URGENT = {"X-Priority": "1", "Importance": "high"}


def send(attempt: Attempt, text: Text) -> None:
    service = attempt.service
    if not service.targets:
        raise Refused("names no valid recipient")
    server = _Server(attempt)
    try:
        attempt.in_thread(lambda: server.submit(_messages(service, text)))
    finally:
        server.hang_up()


def _messages(service: Any, text: Text) -> list[Any]:
    subject, body = converted(service, text)
    body_format = service.resolve_format("text" if text.html is None else "html")
    if text.html is not None and body_format == "html":
        body = text.html
    headers = {"X-Application": service.app_id, **(_URGENT if text.is_urgent else {}), **service.headers}
    messages = service.prepare_emails(
        subject=subject,
        body=body,
        notify_format=body_format,
        from_addr=service.from_addr,
        to=service.targets,
        cc=service.cc,
        bcc=service.bcc,
        reply_to=service.reply_to,
        smtp_host=service.smtp_host,
        headers=headers,
        names=service.names,
        pgp=service.pgp,
        pgp_mode=service.pgp_mode,
        tzinfo=service.tzinfo,
    )
    return list(messages)


class _Server:
    """One connection to a mail server, which another thread can end."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._smtp: smtplib.SMTP | None = None

    def submit(self, messages: list[Any]) -> None:
        service = self._attempt.service
        with closing(self._connect()) as smtp:
            self._smtp = smtp
            if smtp.sock is None or not self._attempt.seconds_left:
                raise TimeoutError
            smtp.sock.settimeout(self._attempt.seconds)
            if service.secure_mode == "starttls":
                smtp.starttls(context=network.certificates.tls_context("mail", verify=service.verify_certificate))
            if service.user and service.password:
                smtp.login(service.user, service.password)
            for message in messages:
                if refused := smtp.sendmail(service.from_addr[1], message.to_addrs, message.body):
                    raise smtplib.SMTPRecipientsRefused(refused)
            # The server has the message, so its answer to this is not waited for.
            with suppress(OSError):
                smtp.putcmd("quit")

    def hang_up(self) -> None:
        if connection := self._smtp and self._smtp.sock:
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def _connect(self) -> smtplib.SMTP:
        service = self._attempt.service
        seconds = self._attempt.connect_seconds
        if service.secure_mode != "ssl":
            return smtplib.SMTP(service.smtp_host, service.port, timeout=seconds)
        context = network.certificates.tls_context("mail", verify=service.verify_certificate)
        return smtplib.SMTP_SSL(service.smtp_host, service.port, timeout=seconds, context=context)
