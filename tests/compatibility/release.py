"""What Riverwatch 0.1.0 wrote: a database, its exports and `status --json` of that database, and its names."""

import json
from pathlib import Path

import yaml

RELEASE = Path(__file__).parent / "release_0_1_0"
STATUS = json.loads((RELEASE / "status.json").read_text())
NAMES = {kind: set(names) for kind, names in yaml.safe_load((RELEASE / "names.yaml").read_text()).items()}
