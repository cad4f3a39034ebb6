"""Keeping a home its owner's, when root runs a command there with sudo."""

import os
import pwd
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from riverwatch_dagster.errors import RiverwatchError


class Owner(NamedTuple):
    uid: int
    gid: int


def other_owner(home: Path) -> Owner | None:
    """The user whose home this is, unless that is the present user."""
    owner = _owner(home)
    return owner if owner and owner.uid != os.geteuid() else None


def require_no_takeover(home: Path) -> None:
    """Refuse a user who could write in someone else's home, since only root can give back what it writes."""
    if os.geteuid() != 0 and other_owner(home) and os.access(home, os.W_OK):
        raise RiverwatchError(f"{home} belongs to another user. Run the command as that user, or set RIVERWATCH_HOME.")


def give_back(home: Path) -> None:
    """As root in another user's home, give them every file that is root's. Links are not followed."""
    owner = other_owner(home)
    if owner is None or os.geteuid() != 0:
        return
    for _, folders, files, descriptor in os.fwalk(home):
        for name in folders + files:
            with suppress(OSError):
                found = os.stat(name, dir_fd=descriptor, follow_symlinks=False)
                # A file with a second name may be one of the system's.
                is_only_here = found.st_nlink == 1 or name in folders
                if found.st_uid == 0 and is_only_here:
                    os.chown(name, *owner, dir_fd=descriptor, follow_symlinks=False)


def _owner(home: Path) -> Owner | None:
    # Whoever first used the home owns these. The folder itself may be a volume that someone else provided.
    for mark in (home / "postgres.lock", home / "last-good.yaml"):
        with suppress(OSError):
            return Owner(mark.stat().st_uid, mark.stat().st_gid)
    if os.geteuid() != 0:
        return None
    # It may have been made for a service that has not started yet. PostgreSQL needs its user to have an account.
    with suppress(OSError, KeyError):
        account = pwd.getpwuid(home.stat().st_uid)
        return Owner(account.pw_uid, account.pw_gid)
    return None
