import subprocess
import sys


def test_the_command_starts_without_its_heavy_libraries():
    script = "import sys, riverwatch_dagster.cli.main; print(*{'numpy', 'pandas', 'dagster'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "\n"
