"""Runs `riverwatch import` without the recompute that follows it. Takes FILE."""

import sys
from unittest.mock import patch

from riverwatch_dagster.cli import importing
from riverwatch_dagster.cli.main import main

sys.argv.insert(1, "import")
with patch.object(importing, "_recompute"):
    main()
