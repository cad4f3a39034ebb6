"""`riverwatch doctor`: one line for each thing that has to work."""

import click

from riverwatch_dagster.clock import utcnow

_COLOURS = {"ok": "green", "note": "yellow", "FAIL": "red"}


@click.command()
@click.option("--send-test", is_flag=True, help="Also send a test message to every address.")
def doctor(send_test: bool) -> None:
    """Check the configuration, database, source, gauges, NWS, blind spots, addresses and polling.

    Exits 1 if something is wrong.
    """
    from riverwatch_dagster.doctor.examine import examine

    is_well = True
    for verdict, subject, sentence in examine(send_test, utcnow()):
        mark = click.style(f"{verdict:<4}", fg=_COLOURS[verdict], bold=True)
        click.echo(f"{mark}  {subject:<13}  " + sentence.replace("\n", "\n" + " " * 21))
        is_well &= verdict != "FAIL"
    if not is_well:
        raise SystemExit(1)
