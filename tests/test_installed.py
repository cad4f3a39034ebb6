"""The SQL, `dagster.yaml` and the templates travel with the package."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import httpx
import pytest

from tests.support.shell import BIN, CHECKOUT, Shell
from tests.support.world import SITE, at


def uv(*arguments):
    subprocess.run([BIN / "uv", "--quiet", *arguments], check=True)


def install(package):
    """Into an environment of its own. Returns the command."""
    uv("venv", "--python", sys.executable, "venv")
    # The dependencies are borrowed. The checkout is not, since a folder added this way brings no `.pth` files.
    (next(Path().glob("venv/lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    uv("pip", "install", "--python", "venv", "--no-deps", "--no-build-isolation", package)
    return Path("venv/bin/riverwatch").resolve()


def files_of(package):
    return {path.relative_to(package) for path in package.rglob("*.*") if "__pycache__" not in path.parts}


def test_the_wheel_has_every_file_and_backfills_outside_the_checkout(service):
    uv("build", "--wheel", "--no-build-isolation", "--python", sys.executable, "--out-dir", "dist", CHECKOUT)
    with Shell(service, install(next(Path().glob("dist/*.whl")))) as shell:
        shell.configure(SITE)
        service.steady(SITE, at("00:00"), at("23:45"))
        assert "96 new readings" in shell.run("backfill", "--from", "2024-08-25", "--to", "2024-08-25").stdout
    installed = next(Path().glob("venv/lib/*/site-packages/riverwatch_dagster"))
    assert files_of(CHECKOUT / "riverwatch_dagster") <= files_of(installed)


@pytest.mark.soak
def test_installed_from_git_the_demo_alerts_and_serves_its_page(service):
    with Shell(service, install(f"git+{CHECKOUT.as_uri()}")) as shell:
        demo = shell.up("demo")
        demo.wait_for("is silent in high water")
        demo.wait_for("Minor flood")
        assert "(simulated)" in httpx.get(f"http://127.0.0.1:{shell.ports[1]}/").text
