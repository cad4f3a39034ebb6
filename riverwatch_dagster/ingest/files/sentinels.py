"""Numbers such as -9999, which loggers and programs write where there is no value."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from riverwatch_dagster import phrases
from riverwatch_dagster.ingest.files import units
from riverwatch_dagster.ingest.files.model import Channel, Findings
from riverwatch_dagster.ingest.store import NO_VALUE


def _nines(*lengths: int) -> set[Decimal]:
    """Return numbers such as 999, 999.9 and 999.99, with these numbers of digits before the point."""
    return {Decimal(f"{'9' * length}.{'9' * decimals}") for length in lengths for decimals in range(5)}


_CERTAIN = {-number for number in _nines(*range(4, 11))} | _nines(*range(7, 11))
# The fill values of ADAPS, netCDF and 32-bit floats have this many digits.
_HUGE = range(20, 39)
# These can also be real values: a tide runs at -999 cfs, and a lake stands at 999.9 ft.
_OF_LOGGERS = {Decimal(text) for text in ("6999", "7999", "8888", "32767", "32768", "65535")}
_DOUBTFUL = _nines(3, 4, 5, 6) | _OF_LOGGERS
_DOUBTFUL |= {-number for number in _nines(2, 3) | _OF_LOGGERS | {Decimal("888.88"), Decimal(888), Decimal(998)}}
_ALL = _CERTAIN | _DOUBTFUL

# The lowest and the highest value of a channel.
Range = tuple[Decimal, Decimal]


def may_be_one(value: Decimal) -> bool:
    return value in _ALL or value.adjusted() in _HUGE


class Sentinels:
    """The sentinels of one file. A doubtful one counts as a real value if others of its channel come near it."""

    def __init__(self, values: Iterator[tuple[Channel, Decimal]], findings: Findings) -> None:
        self._unread = values
        self._ranges: dict[Channel, Range] = defaultdict(lambda: (Decimal(), Decimal()))
        self._findings = findings

    def read(self, value: Decimal, channel: Channel) -> Decimal | None:
        """Return None if the value means "no value". Call this only if `may_be_one` is true of it."""
        if value == NO_VALUE:
            return None
        if value in _DOUBTFUL:
            is_height = units.kept_in(channel.parameter) == units.FEET
            is_ordinary_flow = not is_height and 0 < value < 1000
            if is_ordinary_flow or self._is_within_reach(value, channel, is_height):
                return value
            if not is_height and 0 < value < 999_999:
                what = f"{value} was stored as {phrases.parameter(channel.parameter)}"
                self._findings.remark(f"{what}, though it is far from the other values and may mean no value.")
                return value
        self._findings.remark(f"{value} was taken to mean no value.")
        return None

    def _is_within_reach(self, value: Decimal, channel: Channel, is_height: bool) -> bool:
        """Read ahead in the file only until some value comes near enough, which for a real one is soon."""
        while not _reaches(self._ranges[channel], value, is_height):
            if not self._widen_a_range():
                return False
        return True

    def _widen_a_range(self) -> bool:
        """Read on to the next value that is outside its channel's range. Returns False at the end of the file."""
        for channel, value in self._unread:
            lowest, highest = self._ranges[channel]
            if not lowest <= value <= highest and not may_be_one(value):
                self._ranges[channel] = (min(lowest, value), max(highest, value))
                return True
        return False


def _reaches(known: Range, value: Decimal, is_height: bool) -> bool:
    lowest, highest = known
    if value > 0:
        return highest >= value / 2
    if is_height:
        return lowest <= value / 2
    return lowest < 0  # A flow that ever runs backwards is tidal, and may do so strongly.
