"""Failures that a person can act on. The CLI prints them as a sentence, without a traceback."""


class RiverwatchError(Exception):
    """Something is wrong, and the message says what."""


class ConfigError(RiverwatchError):
    """The configuration cannot be used."""


class DatabaseUnavailable(RiverwatchError):
    """The database cannot be reached or started just now. Trying again later may work."""


class SourceError(RiverwatchError):
    """USGS or the NWS gave no usable answer. This never means "no data"."""

    def __init__(self, message: str, status: int | None = None, retry_after: float | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.retry_after = retry_after


class TooLarge(SourceError):
    """A request was cancelled or timed out, so a smaller one may yet be answered. A timeout has no `status`."""
