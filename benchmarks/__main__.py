"""The command line of `make bench`."""

import os
import pkgutil
import time
from importlib import import_module
from types import ModuleType

import click

from benchmarks.workshop import HERE, Unavailable, Workshop, is_revision


@click.command()
@click.argument("names", nargs=-1)
@click.option("--full", is_flag=True, help="Use the largest sizes and more rounds. This takes much longer.")
@click.option("--against", metavar="REVISION", help="Also measure the code of this git revision, such as HEAD~1.")
@click.option("--list", "only_list", is_flag=True, help="List the benchmarks without running them.")
def main(names: tuple[str, ...], full: bool, against: str | None, only_list: bool) -> None:
    """Run the benchmarks with these NAMES, or all of them."""
    benchmarks = {name: _named(name) for name in names} or _all()
    if only_list:
        for name, module in benchmarks.items():
            click.echo(f"{name:12}  {str(module.__doc__).splitlines()[0]}")
        return
    if against and not is_revision(against):
        raise click.UsageError(f"{against!r} is not a revision in this checkout's git history.")
    _isolate_environment()
    for name, module in benchmarks.items():
        _run(name, module, Workshop(full=full, against=against))


def _module_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(HERE)]) if not module.name.startswith("_")]


def _all() -> dict[str, ModuleType]:
    modules = {name: import_module(f"benchmarks.{name}") for name in _module_names()}
    return {name: module for name, module in modules.items() if hasattr(module, "measure")}


def _named(name: str) -> ModuleType:
    if name in _module_names():
        module = import_module(f"benchmarks.{name}")
        if hasattr(module, "measure"):
            return module
    raise click.UsageError(f"There is no benchmark {name!r}. Choose from {', '.join(_all())}.")


def _isolate_environment() -> None:
    """Keep the benchmarks away from the user's own database, configuration, USGS key and proxy."""
    for name in os.environ.copy():
        if name.startswith(("RIVERWATCH_", "API_USGS", "DAGSTER_HOME")):
            del os.environ[name]
    os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1"


def _run(name: str, module: ModuleType, workshop: Workshop) -> None:
    click.secho(f"\n{name}", bold=True)
    start = time.monotonic()
    try:
        with workshop:
            for line in module.measure(workshop):
                click.echo(f"  {line}")
    except Unavailable as reason:
        click.echo(f"  Skipped: {reason}.")
    click.echo(f"  ({time.monotonic() - start:.0f} s)")


main()
