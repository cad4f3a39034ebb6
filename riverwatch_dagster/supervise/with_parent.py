"""Runs an installed command for as long as the parent lives. Start it with `python -m`, and the command after it.

The parent holds the other end of standard input. However it dies, even by `kill -9`, the pipe closes and
this process group goes too, so no orphan keeps a port or goes on polling.
"""

import atexit
import gc
import os
import signal
import sys
import threading
from importlib.metadata import entry_points

# Most of what Dagster allocates is its own modules, and searching those for garbage is a fifth of its start.
gc.set_threshold(200_000, 20, 20)
atexit.register(gc.freeze)


def _die_with_parent(pipe: int) -> None:
    while os.read(pipe, 1):
        pass
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_die_with_parent, args=[os.dup(0)], daemon=True).start()
    sys.argv = sys.argv[1:]
    entry_points(group="console_scripts")[sys.argv[0]].load()()
