"""Which certificate authorities are trusted: the public ones, and those that the environment names."""

import hashlib
import os
import re
import ssl
import tempfile
import threading
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Literal

import certifi
import httpx

from riverwatch_dagster import paths

# Each names certificates that are trusted in addition to the public authorities.
_CA_FILE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_CERTIFICATE = re.compile(rb"-----BEGIN [A-Z ]*CERTIFICATE-----.*?-----END [A-Z ]*CERTIFICATE-----", re.DOTALL)
# Loading the certificates takes longer than a small poll, so threads that start together wait for the first.
_certificates_lock = threading.Lock()


def tls_context(protocol: Literal["http", "mail"], *, verify: bool = True) -> ssl.SSLContext:
    """The TLS settings for a connection. All threads share them."""
    with _certificates_lock:
        return _new_context(protocol, verify, _certificate_sources())


def bundle() -> str | None:
    """A file of every trusted certificate, for `requests`, through which Apprise sends and which takes no TLS context.

    None if there is no private authority, or if the file cannot be written, as on a full disk.
    """
    if sources := _certificate_sources():
        with _certificates_lock, suppress(OSError):
            return str(_write_bundle(*_combined_certificates(sources)))
    return None


def problems() -> list[str]:
    """Describe each certificate variable that cannot be used."""
    found = []
    for variable in _CA_FILE_VARIABLES:
        source = os.environ.get(variable)
        if source and not _load(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), source):
            found.append(f"{variable} is ignored, because {source} is not a readable file of PEM certificates.")
    return found


def _certificate_sources() -> tuple[str, ...]:
    files = [os.environ.get(variable, "") for variable in _CA_FILE_VARIABLES]
    folders = os.environ.get("SSL_CERT_DIR", "").split(os.pathsep)
    return tuple(sorted({source for source in files + folders if source}))


def _load(context: ssl.SSLContext, source: str) -> bool:
    """Add a file or folder of certificates to a context, and return whether that worked."""
    try:
        if Path(source).is_dir():
            context.load_verify_locations(capath=source)
        else:
            context.load_verify_locations(cafile=source)
    except OSError:
        return False
    return True


# Mail has a context of its own, because httpcore makes the one that it is given announce HTTP.
@lru_cache(maxsize=4)
def _new_context(protocol: str, verify: bool, sources: tuple[str, ...]) -> ssl.SSLContext:
    if not verify:
        return httpx.create_ssl_context(verify=False, trust_env=False)
    context = ssl.create_default_context(cafile=certifi.where())
    if protocol == "mail":
        # An organisation's mail server is often signed by an authority that only the system knows.
        context.load_default_certs()
    for source in sources:
        _load(context, source)
    return context


@lru_cache(maxsize=2)
def _combined_certificates(sources: tuple[str, ...]) -> tuple[str, bytes]:
    """The name and the content of a file of the public certificates and those of `sources`."""
    files = [Path(certifi.where())]
    for source in sources:
        if Path(source).is_dir():
            files.extend(Path(source).glob("*.[0-9]"))  # OpenSSL reads only files named for their hash.
        elif _load(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), source):
            files.append(Path(source))
    certificates = set()
    for file in files:
        with suppress(OSError):
            certificates.update(_CERTIFICATE.findall(file.read_bytes()))
    content = b"\n".join(sorted(certificates)) + b"\n"
    return f"certificates-{hashlib.sha256(content).hexdigest()[:12]}.pem", content


def _write_bundle(name: str, certificates: bytes) -> Path:
    bundle = paths.home() / name
    if not bundle.exists():
        bundle.parent.mkdir(parents=True, exist_ok=True)
        # Another process may be about to read it, so it appears whole or not at all.
        with tempfile.TemporaryDirectory(dir=bundle.parent) as folder:
            draft = Path(folder) / bundle.name
            draft.write_bytes(certificates)
            draft.replace(bundle)
    return bundle
