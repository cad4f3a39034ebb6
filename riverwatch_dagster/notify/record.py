"""What one recipient was last sent. It is stored as JSON."""

from datetime import datetime

import msgspec

from riverwatch_dagster.hydrology.episodes import Extent
from riverwatch_dagster.hydrology.levels import Level


class Told(msgspec.Struct, frozen=True, omit_defaults=True):
    """One subject, as the last message about it described it."""

    at: datetime
    alarm_id: int
    rank: int = 0
    degree: int = 0
    level: float | None = None
    # Steps are measured from this.
    highest: float | None = None
    # The recent stretches of its episodes. Any other is news, even if it is over when its readings come.
    known: tuple[Extent, ...] = ()
    crest: Level | None = None
    is_recovering: bool = False
    # They were told that it had ended, or had fallen below their `min_category`.
    is_over: bool = False

    # How many times the wait between reminders has doubled since the last worse news.
    doublings: int = 0
    knows_acknowledgement: bool = False
    # If it was escalated to them: when the message was first tried that went unanswered.
    escalated_for: datetime | None = None


class PagerIncident(msgspec.Struct, frozen=True):
    key: str
    alarm_ids: tuple[int, ...]


class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    # These change only when a message has been sent. The keys are subjects.
    told: dict[str, Told] = {}
    messages: int = 0
    # When a message last announced a gauge that is silent at low water.
    silence_told_at: datetime | None = None

    # These change when a message is tried. By subject: when the first one that is still unanswered was tried.
    calls: dict[str, datetime] = {}
    # The subjects of a message that may or may not have arrived, as after a crash or a timeout. They are told again.
    in_doubt: frozenset[str] = frozenset()
    # The incidents that a pager may have open, oldest first.
    incidents: tuple[PagerIncident, ...] = ()
