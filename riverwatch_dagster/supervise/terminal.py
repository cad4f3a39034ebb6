"""Where `up` prints."""

import sys
from contextlib import suppress
from typing import TextIO


def say(line: str) -> None:
    """Print news about the rivers."""
    _print(line, sys.stdout)


def remark(line: str) -> None:
    """Print news about Riverwatch itself."""
    _print(line, sys.stderr)


def _print(line: str, stream: TextIO) -> None:
    # The output may go to a file on a full disk, or to a closed pipe. Neither may stop the watch.
    with suppress(OSError):
        stream.write(f"{line}\n")
        stream.flush()
