"""The half of the watchdog that finds processes which are alive but stuck, and ends them.

It counts checks and not seconds, so a machine that wakes from sleep finds nothing overdue.
"""

from collections import Counter
from collections.abc import Hashable
from contextlib import suppress

import psutil

from riverwatch_dagster import paths
from riverwatch_dagster.db import embedded, probe
from riverwatch_dagster.db.database import external_url
from riverwatch_dagster.supervise.child import Child
from riverwatch_dagster.supervise.processes import Processes
from riverwatch_dagster.supervise.terminal import remark
from riverwatch_dagster.watch import run_limits

CHECK_SECONDS = 10
# A profiler or a debugger suspends a process for less than this.
_SUSPENDED_CHECKS = 3
# A server that is starting or busy may not answer for a while.
_SILENT_CHECKS = 9
_SILENT_DATABASE_CHECKS = 4


class Hangs:
    def __init__(self, processes: Processes) -> None:
        self._processes = processes
        # For each symptom, how many checks in a row have found it.
        self._earlier: Counter[Hashable] = Counter()
        self._found: Counter[Hashable] = Counter()

    def check(self) -> None:
        self._earlier = self._found
        self._found = Counter()
        self._check_database()
        runs = self._check_runs()
        for child in self._processes.all:
            if self._has_hung(child, runs):
                remark(f"The {child.name} process has hung, and is being started again; see {child.log}.")
                self._processes.restart(child)

    def _check_database(self) -> None:
        home = paths.home()
        server = [] if external_url() else embedded.processes(home)
        if not server:
            return
        # One suspended session is enough, since it may hold a lock that every writer needs.
        suspended = [process for process in server if self._stays_suspended(process)]
        is_silent = probe.is_silent(embedded.address(home))
        if self._persists(server[0], "silent", is_silent, _SILENT_DATABASE_CHECKS) or suspended:
            remark("The database has hung, and is being started again.")
            embedded.kill(home)

    def _check_runs(self) -> set[psutil.Process]:
        """Kill each run that is suspended or has outlived its limit. Returns the processes of all the runs."""
        run_limits.forget_the_dead()
        limits = run_limits.limits_among(self._processes.code.family())
        for process, seconds in limits.items():
            is_overdue = self._persists(process, "running", True, seconds // CHECK_SECONDS + 1)
            if self._stays_suspended(process) or is_overdue:
                remark(f"A run has hung, so its process {process.pid} is being killed. A later run will do its work.")
                with suppress(psutil.Error):
                    process.kill()
        return set(limits)

    def _has_hung(self, child: Child, runs: set[psutil.Process]) -> bool:
        family = [process for process in child.family() if process not in runs]
        if not family or not child.is_running:
            return False
        suspended = [process for process in family if self._stays_suspended(process)]
        is_silent = not self._processes.answers(child)
        return self._persists(family[0], "silent", is_silent, _SILENT_CHECKS) or bool(suspended)

    def _stays_suspended(self, process: psutil.Process) -> bool:
        try:
            is_suspended = process.status() == psutil.STATUS_STOPPED
        except psutil.Error:
            return False
        return self._persists(process, "suspended", is_suspended, _SUSPENDED_CHECKS)

    def _persists(self, process: psutil.Process, symptom: str, is_present: bool, checks: int) -> bool:
        """Count a symptom, and return whether this many checks in a row have found it."""
        if not is_present:
            return False
        key = (process, symptom)
        self._found[key] = self._earlier[key] + 1
        return self._found[key] >= checks
