"""`riverwatch doctor`: one line for each thing that has to work."""

import click

from riverwatch_dagster.clock import utcnow

_COLOURS = {"ok": "green", "note": "yellow", "FAIL": "red"}
# The width of the verdict and the subject, under which further lines are indented.
_MARGIN = 21


@click.command()
@click.option("--send-test", is_flag=True, help="Also send a test message to every address.")
@click.option("--to", metavar="NAME", multiple=True, help="Send the test only to this subscriber. May be repeated.")
def doctor(send_test: bool, to: tuple[str, ...]) -> None:
    """Check everything that has to work for an alert to arrive.

    The checks cover the configuration, database, source, gauges, NWS, blind spots, addresses and polling. This never
    applies the configuration. It exits 1 if any check fails.
    """
    if to and not send_test:
        raise click.UsageError("--to needs --send-test.")
    from riverwatch_dagster.doctor.examine import examine

    has_failed = False
    for verdict, subject, sentence in examine(send_test, utcnow(), to):
        mark = click.style(f"{verdict:<4}", fg=_COLOURS[verdict], bold=True)
        indented = sentence.replace("\n", "\n" + " " * _MARGIN)
        click.echo(f"{mark}  {subject:<13}  {indented}")
        has_failed |= verdict == "FAIL"
    if has_failed:
        raise SystemExit(1)
