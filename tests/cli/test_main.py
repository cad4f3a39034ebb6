import subprocess
import sys

import pytest

from riverwatch_dagster.cli.main import cli


@pytest.mark.parametrize(
    ("commands", "libraries"),
    [(list(cli.commands), {"numpy", "pandas", "dagster"}), (["backtest", "status"], {"httpx", "jinja2"})],
)
def test_a_command_starts_without_the_heavy_libraries_of_others(commands, libraries):
    script = f"""
import sys
from riverwatch_dagster.cli.main import cli
print([cli.commands[name].name for name in {commands}], *{libraries} & sys.modules.keys())
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == f"{commands}\n"
