"""With a broker, long runs go to the workers. Brief ones stay with the daemon, so no poll waits behind a fill.

Private API: an instance has one run launcher, and the types needed to write one that chooses are not exported.
"""

from functools import cached_property

import dagster as dg
from dagster._core.launcher import CheckRunHealthResult, LaunchRunContext, RunLauncher, WorkerStatus
from dagster_celery.launcher import CeleryRunLauncher

from riverwatch_dagster.instance.runs import BRIEF


class RiverwatchCeleryLauncher(CeleryRunLauncher):
    @cached_property
    def _local(self) -> RunLauncher[dg.DagsterInstance]:
        launcher = dg.DefaultRunLauncher()
        launcher.register_instance(self._instance)
        return launcher

    def launch_run(self, context: LaunchRunContext) -> None:
        if BRIEF in context.dagster_run.tags:
            self._local.launch_run(context)
        else:
            super().launch_run(context)

    def terminate(self, run_id: str) -> bool:
        run = self._instance.get_run_by_id(run_id)
        if run and BRIEF in run.tags:
            return self._local.terminate(run_id)
        return super().terminate(run_id)

    def check_run_worker_health(self, run: dg.DagsterRun) -> CheckRunHealthResult:
        if BRIEF in run.tags:  # `run_health_sensor` notices when a local run dies.
            return CheckRunHealthResult(WorkerStatus.RUNNING)
        return super().check_run_worker_health(run)
