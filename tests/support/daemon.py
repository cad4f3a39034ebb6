"""Dagster's daemon by hand: real sensors, schedules and runs on a real instance, one tick at a time."""

import dagster as dg

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.instance.home import open_instance

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
STARTED_BY = {
    "poll": "history_sensor",
    "fill_history": "history_sensor",
    "refresh": "refresh_sensor",
    "recompute": "recompute_sensor",
    "prune": "prune_retry_sensor",
}


class Daemon:
    def __init__(self, instance=None, **settings):
        """`settings` are those of the resource."""
        self._settings = settings
        self.instance, self.cursors = instance or open_instance(), {}
        self.definitions = build_definitions(ConfigFile.find().parse(), Riverwatch(**settings))
        self.repository = self.definitions.get_repository_def()

    def sense(self, name, last_tick_at=None, preview=False):
        """The daemon gives a real tick a log key with the tick's id, and a preview gets none."""
        with dg.SensorEvaluationContext(
            instance_ref=None,
            last_tick_completion_time=last_tick_at and last_tick_at.timestamp(),
            log_key=None if preview else [self.repository.name, name, "1"],
            repository_name=self.repository.name,
            sensor_name=name,
            instance=self.instance,
            cursor=self.cursors.get(name),
            repository_def=self.repository,
            resources={"riverwatch": Riverwatch(**self._settings)},
        ) as context:
            tick = self.repository.get_sensor_def(name).evaluate_tick(context)
        if not preview:
            self.cursors[name] = tick.cursor
            for event in tick.asset_events:
                self.instance.report_runless_asset_event(event)
        return tick

    def fire(self, name):
        with dg.build_schedule_context(
            instance=self.instance,
            scheduled_execution_time=utcnow(),
            repository_def=self.repository,
            resources={"riverwatch": Riverwatch(**self._settings)},
        ) as context:
            return self.repository.get_schedule_def(name).evaluate_tick(context)

    def run(self, tick, job):
        """Execute the runs of a job that a tick asked for. Returns whether each succeeded."""
        return [self._execute(job, request) for request in tick.run_requests if request.job_name in (job, None)]

    def _execute(self, name, request):
        job = self.repository.get_job(name)
        if request.asset_selection:
            job = job.get_subset(
                asset_selection=set(request.asset_selection), asset_check_selection=set(request.asset_check_keys)
            )
        return job.execute_in_process(
            request.run_config | QUIET, self.instance, tags=request.tags, raise_on_error=False
        ).success

    def record(self, job, status, **more):
        """A run in some state, which nothing executes."""
        return self.instance.create_run_for_job(self.repository.get_job(job), status=status, **more)

    def work(self, job):
        return self.run(self.sense(STARTED_BY[job]), job)

    def observed(self, asset):
        """The metadata of each observation, oldest first."""
        records = self.instance.fetch_observations(dg.AssetKey(asset), limit=1000, ascending=True).records
        return [plain(record.asset_observation.metadata) for record in records]

    def materializations(self, asset):
        """The partition and metadata of each, oldest first."""
        records = self.instance.fetch_materializations(dg.AssetKey(asset), limit=1000, ascending=True).records
        return [(record.partition_key, plain(record.asset_materialization.metadata)) for record in records]

    def materialized(self, asset):
        return sorted(self.instance.get_materialized_partitions(dg.AssetKey(asset)))


def plain(metadata):
    return {key: entry.value for key, entry in metadata.items()}
