"""The worked example in CONTRIBUTING.md, as it is printed there."""

import re
import runpy
import textwrap
from pathlib import Path

from riverwatch_dagster.alarms import judging, kinds
from riverwatch_dagster.clock import DAY, HOUR
from tests.support.shell import CHECKOUT
from tests.support.timeline import NOON, said, watch
from tests.support.world import DUTY, RIVER, SITE


def test_the_example_is_a_kind_that_is_told(world, monkeypatch):
    example = re.search(r"```python\n(.*?) *```", (CHECKOUT / "CONTRIBUTING.md").read_text(), re.DOTALL)[1]
    Path("long_flood.py").write_text(textwrap.dedent(example))
    kind = runpy.run_path("long_flood.py")["LongFlood"]
    monkeypatch.setitem(kinds.KINDS, kind.kind, kind)
    monkeypatch.setattr(judging, "_OF_A_GAUGE", [*judging._OF_A_GAUGE, kind])

    world.configure(RIVER, subscribers=[DUTY])
    world.service.steady(SITE, NOON, NOON + DAY + 2 * HOUR, 12)
    assert "In flood for a day: Quill River" in said(watch(world, 26, every=120))
