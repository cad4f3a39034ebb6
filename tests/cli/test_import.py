"""`riverwatch import`, from files to recomputed days."""

import gzip
from pathlib import Path

from riverwatch_dagster.db.statements import run
from tests.support.world import OTHER, SITE

TABLE = f"time,site,stage\n2024-08-25 01:00,{OTHER},1\n2024-08-25 07:00,{OTHER},2.5\n2024-08-25 07:15,{OTHER},2\n"


def test_standard_input_is_stored_and_recomputed_and_a_second_import_changes_nothing(shell):
    shell.configure(SITE)
    done = shell.run("import", "-", "--timezone", "CDT", input=TABLE)
    assert done.stdout.splitlines() == [
        "standard input: 3 new readings stored, 0 revised, 0 unchanged, 0 skipped, in 1 series.",
        "Recomputed 1 day.",
    ]
    assert [(row["start_ts"], row["end_ts"]) for row in shell.export("outages")] == [
        ("2024-08-25T08:30:00Z", "2024-08-25T12:15:00Z")
    ]
    assert [day["max_value"] for day in shell.export("rollup_daily")] == [2.5]
    assert shell.service.requests == []

    Path("again").write_bytes(gzip.compress(TABLE.encode()))
    report = shell.quick("import", "again", "--timezone", "America/Chicago")
    assert report == "again: 0 new readings stored, 0 revised, 3 unchanged, 0 skipped, in 1 series.\n"


def test_bad_files_stop_no_good_one_and_a_folder_with_no_configuration_unwatches_nothing(shell, db):
    shell.configure(SITE)
    shell.quick("poll")
    Path("riverwatch.yaml").unlink()
    Path("good.csv").write_text(TABLE)
    Path("bad.csv").write_text(TABLE.replace(OTHER, SITE).replace("2.5", "high"))
    output = shell.quick("import", "bad.csv", "absent.csv", ".", "good.csv", "--timezone", "UTC", expect=1)
    assert "bad.csv, line 3: 'high' is not a number" in output
    assert "absent.csv: No such file or directory. Nothing from it was stored." in output
    assert ".: Is a directory." in output
    assert {row["site_code"] for row in shell.export("readings")} == {OTHER}
    with db.transaction() as conn:
        assert run(conn, "SELECT site_code FROM series WHERE watched").scalars().all() == [SITE]
