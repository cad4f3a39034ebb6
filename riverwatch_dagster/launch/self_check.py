"""What `poll` does in place of the watchdog of `up`: it tells subscribers directly if it could not watch."""

import time

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.delivery.direct import DirectNotices
from riverwatch_dagster.evaluation import sighting

# A database that is only restarting is back within this time, and pages nobody.
_SECOND_LOOK_SECONDS = 10


def tell_whether_watching(config: Config) -> list[str]:
    """Call after a cycle, however it ended. Returns an error for each address that could not be told."""
    if not config.subscribers:
        return []
    seen = sighting.look(config, utcnow())
    if seen.state is None:
        time.sleep(_SECOND_LOOK_SECONDS)
        seen = sighting.look(config, utcnow())

    notices = DirectNotices()
    if seen.state:
        notices.remember(seen.state.since or seen.state.polled_at, seen.at_risk)
    if not seen.trouble:
        return notices.tell_resumed(config, utcnow())
    if seen.can_tell_by_itself:
        return []
    return notices.tell_stopped(config, seen.trouble, utcnow())
