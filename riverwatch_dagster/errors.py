"""Failures that a person can act on. The CLI prints them as a sentence, without a traceback."""


class RiverwatchError(Exception):
    """Something is wrong, and the message says what."""


class ConfigError(RiverwatchError):
    """The configuration cannot be used."""


class SourceError(RiverwatchError):
    """USGS or the NWS gave no usable answer. This never means "no data"."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status
