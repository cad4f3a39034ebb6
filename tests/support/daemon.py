"""Dagster's daemon by hand: real sensors, schedules and runs on a real instance, one tick at a time."""

import dagster as dg

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.instance.home import open_instance

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


class Daemon:
    def __init__(self, instance=None):
        self.instance, self._cursors = instance or open_instance(), {}
        self.definitions = build_definitions(ConfigFile.find().parse())
        self.repository = self.definitions.get_repository_def()

    def sense(self, name, last_tick_at=None):
        with dg.SensorEvaluationContext(
            instance_ref=None,
            last_tick_completion_time=last_tick_at and last_tick_at.timestamp(),
            instance=self.instance,
            cursor=self._cursors.get(name),
            repository_def=self.repository,
            resources={"riverwatch": Riverwatch()},
        ) as context:
            tick = self.repository.get_sensor_def(name).evaluate_tick(context)
        self._cursors[name] = tick.cursor
        return tick

    def fire(self, name):
        with dg.build_schedule_context(
            instance=self.instance,
            scheduled_execution_time=utcnow(),
            repository_def=self.repository,
            resources={"riverwatch": Riverwatch()},
        ) as context:
            return self.repository.get_schedule_def(name).evaluate_tick(context)

    def run(self, tick, job):
        """Execute the runs of a job that a tick asked for. Returns whether each succeeded."""
        return [
            self.repository.get_job(job)
            .execute_in_process(
                request.run_config | QUIET,
                self.instance,
                tags=request.tags,
                asset_selection=request.asset_selection,
                raise_on_error=False,
            )
            .success
            for request in tick.run_requests
            if request.job_name in (job, None)
        ]

    def record(self, job, status, **more):
        """A run in some state, which nothing executes."""
        return self.instance.create_run_for_job(self.repository.get_job(job), status=status, **more)

    def work(self, job):
        return self.run(self.sense("work_sensor"), job)

    def materialized(self, asset):
        return sorted(self.instance.get_materialized_partitions(dg.AssetKey(asset)))
