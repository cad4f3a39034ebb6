"""The SQL, `dagster.yaml` and the templates travel with the package."""

import subprocess
import sys
import sysconfig

import httpx
import pytest

from tests.support.shell import BIN, CHECKOUT, Shell
from tests.support.world import SITE, at


@pytest.mark.parametrize("origin", ["wheel", pytest.param("git", marks=pytest.mark.soak)])
def test_installed_outside_the_checkout_backfill_and_demo_work(origin, service, tmp_path):
    def uv(*arguments):
        subprocess.run([BIN / "uv", "--quiet", *arguments], check=True)

    uv("venv", "--python", sys.executable, "venv")
    # The dependencies are borrowed. The checkout is not, since a folder added this way brings no `.pth` files.
    (next(tmp_path.glob("venv/lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    if origin == "wheel":
        uv("build", "--wheel", "--no-build-isolation", "--python", sys.executable, "--out-dir", "dist", CHECKOUT)
    package = next(tmp_path.glob("dist/*.whl"), f"git+{CHECKOUT.as_uri()}")
    uv("pip", "install", "--python", "venv", "--no-deps", "--no-build-isolation", package)

    with Shell(service, tmp_path / "venv" / "bin" / "riverwatch") as shell:
        shell.configure(SITE)
        service.steady(SITE, at("00:00"), at("23:45"))
        assert "96 new readings" in shell.run("backfill", "--from", "2024-08-25", "--to", "2024-08-25").stdout
        demo = shell.up("demo")
        demo.wait_for("is silent in high water")
        demo.wait_for("Minor flood")
        assert "(simulated)" in httpx.get(f"http://127.0.0.1:{shell.ports[1]}/").text
