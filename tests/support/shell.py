"""Riverwatch as a user meets it: commands in processes of their own."""

import json
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
from click.testing import CliRunner

from riverwatch_dagster.cli.main import cli
from riverwatch_dagster.errors import RiverwatchError

BIN = Path(sys.executable).parent
CHECKOUT = Path(__file__).parents[2]


def free_port():
    """Left in TIME_WAIT, so for a minute the kernel hands it to nobody else. A server can still ask for it."""
    with socket.create_server(("127.0.0.1", 0)) as probe, socket.create_connection(probe.getsockname()):
        probe.accept()[0].close()
        return probe.getsockname()[1]


def eventually(condition, seconds=120):
    """The first true value of `condition`. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.25)
    return result


def _heed_interrupts():
    """A shell's background job ignores SIGINT, and so would its children. Dagster stops its processes with it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Running:
    def __init__(self, command, log, **options):
        self._log = log
        with log.open("w") as output:
            self.process = subprocess.Popen(
                command, stdout=output, stderr=subprocess.STDOUT, preexec_fn=_heed_interrupts, **options
            )

    @property
    def output(self):
        return self._log.read_text()

    def wait_for(self, text):
        eventually(lambda: text in self.output or self.process.poll() is not None)
        assert text in self.output, f"It ended with {self.process.returncode}, having printed:\n{self.output}"

    def member(self, word):
        """The child process that has a word in its command line."""
        return next(child for child in psutil.Process(self.process.pid).children() if word in " ".join(child.cmdline()))

    def runs(self):
        """The processes in which the code server is executing runs."""
        family = self.member("code-server").children(recursive=True)
        return [process for process in family if "spawn_main" in " ".join(process.cmdline())]

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)

    def kill(self):
        self.process.kill()
        self.process.wait()


class Shell:
    def __init__(self, service, program=BIN / "riverwatch"):
        self.service, self._program, self._started = service, program, []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for running in reversed(self._started):
            running.stop()

    def configure(self, *gauges, **more):
        self.service.write_configuration(gauges, **more)

    def run(self, *arguments, expect=0, **options):
        done = subprocess.run([self._program, *map(str, arguments)], capture_output=True, text=True, **options)
        assert done.returncode == expect, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    def quick(self, *arguments, expect=0):
        """The same command in this process, which spares the imports. Returns its output, or its error."""
        result = CliRunner().invoke(cli, list(map(str, arguments)))
        if result.exception and not isinstance(result.exception, SystemExit | RiverwatchError):
            raise result.exception
        assert result.exit_code == expect, result.output + str(result.exception)
        return result.output + str(result.exception) if expect else result.stdout

    def export(self, table, *arguments):
        return json.loads(self.quick("export", table, "--format", "json", *arguments))

    def status(self):
        return json.loads(self.quick("status", "--json"))

    def start(self, *arguments, **options):
        command = [self._program, *map(str, arguments)]
        self._started.append(Running(command, Path(f"output-{len(self._started)}.log").resolve(), **options))
        return self._started[-1]

    def up(self, command="up", ports=None):
        self.ports = ports or (free_port(), free_port())
        running = self.start(command, "--port", self.ports[0], "--status-port", self.ports[1])
        running.wait_for("Ctrl-C")
        return running
