"""The names that users' programs and files rely on, each kind as a set of strings."""

import click
from prometheus_client.parser import text_string_to_metric_families

from riverwatch_dagster.cli.main import cli
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs.build import build_definitions


def commands(command=cli, typed="riverwatch"):
    """Each command, and each with every flag and choice: `riverwatch export --format json`."""
    names = {typed}
    for parameter in command.params:
        is_option = isinstance(parameter, click.Option)
        for spelled in (
            [f"{typed} {flag}" for flag in parameter.opts + parameter.secondary_opts] if is_option else [typed]
        ):
            names |= {spelled, *(f"{spelled} {choice}" for choice in getattr(parameter.type, "choices", ()))}
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            names |= commands(command.get_command(context, name), f"{typed} {name}")
    return names


def configuration_keys():
    """Each key by its path, and the words that it takes: `gauges.tier`, `gauges.tier: critical`."""
    schema = Config.model_json_schema()

    def below(node, path):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        yield from (f"{path}: {word}" for word in node.get("enum", ()))
        for key, child in node.get("properties", {}).items():
            yield (longer := f"{path}.{key}".lstrip("."))
            yield from below(child, longer)
        for child in [*node.get("anyOf", ()), *(node[key] for key in ("items", "propertyNames") if key in node)]:
            yield from below(child, path)

    return set(below(schema, ""))


def dagster_names(config):
    repository = build_definitions(config).get_repository_def()
    graph = repository.asset_graph
    return {
        *(f"job {job.name}" for job in repository.get_all_jobs() if not job.name.startswith("__")),
        *(f"schedule {schedule.name}" for schedule in repository.schedule_defs),
        *(f"sensor {sensor.name}" for sensor in repository.sensor_defs),
        *(f"asset {key.to_user_string()}" for key in graph.materializable_asset_keys),
        *(f"check {key.to_user_string()}" for key in graph.asset_check_keys),
    }


def run_config_keys(config):
    """Each key of each job's steps, and the words that it takes: `poll usgs_readings.fetch: missing`."""
    names = set()
    for job in build_definitions(config).get_repository_def().get_all_jobs():
        if job.name.startswith("__"):
            continue
        for step in job.nodes:
            names.add(f"{job.name} {step.name}")
            fields = getattr(step.definition.config_field.config_type, "fields", {})
            for key, field in fields.items():
                path = f"{job.name} {step.name}.{key}"
                words = getattr(field.config_type, "config_values", ())
                names |= {path, *(f"{path}: {word}" for word in words)}
    return names


def json_keys(value, path=""):
    """Each key by its path: `alarms.kind`."""
    if isinstance(value, list):
        return {key for item in value for key in json_keys(item, path)}
    if isinstance(value, dict):
        return {name for key, item in value.items() for name in {path + key, *json_keys(item, f"{path}{key}.")}}
    return set()


def metrics(text):
    """Each metric with its labels, and with their values where those are a fixed list."""
    return {
        " ".join([sample.name, *(f"{k}={v}" if k in ("kind", "status") else k for k, v in sample.labels.items())])
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
