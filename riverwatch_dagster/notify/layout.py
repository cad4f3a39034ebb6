"""Laying out a message in the room that a channel has.

An alert first names as many gauges as fit, with the acknowledgement link. Details then fill the room that is left.
"""

from collections.abc import Iterator

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.details import Detail, Line
from riverwatch_dagster.notify.channel import Channel
from riverwatch_dagster.notify.message import Alert, Block

# Gauges after this many get only a headline.
MOST_IN_FULL = 10
# Details are added in this order, so the last is the first to be left out.
_BY_IMPORTANCE = (
    Detail.READING,
    Detail.REMARK,
    Detail.LINK,
    Detail.OUTLOOK,
    Detail.NOTE,
    Detail.HISTORY,
    Detail.IMPACT,
)
# These can be long, and still make sense when their end is cut off.
_CAN_BE_SHORTENED = (Detail.NOTE, Detail.IMPACT)
_SHORTEST_USEFUL = 60


def blocks_that_fit(alert: Alert, title: str, channel: Channel) -> list[Block]:
    """The blocks that one message can name. It always names the first."""
    headlines = [channel.size(_headline(block, channel) + "\n") for block in alert.blocks]
    room = channel.room_beside(title) - _size_of_closing(alert, channel)
    if sum(headlines) <= room:
        return alert.blocks
    room -= channel.size("\n\n" + _following(len(alert.blocks)))
    count = 0
    while headlines[count] <= room:
        room -= headlines[count]
        count += 1
    return alert.blocks[: max(count, 1)]


def alert_body(alert: Alert, title: str, channel: Channel, following: int = 0) -> str:
    """Lay out an alert whose blocks all fit. `following` is the number of gauges left for another message."""
    headlines = [_headline(block, channel) for block in alert.blocks]
    if len(alert.blocks) == 1:
        headlines = [_opening(alert.blocks[0], title, channel)]
    closing = [*_closing(alert, channel), _following(following)]
    room = channel.room_beside(title)
    bare = _assembled(headlines, [[] for _ in headlines], closing, channel)
    if channel.size(bare) > room:
        return _barest(alert, title, channel)
    details = _details_that_fit(alert.blocks, room - channel.size(bare), channel)
    return _assembled(headlines, details, closing, channel)


def text_body(text: str, room: int, channel: Channel) -> str:
    """Keep whole lines from the top of a digest or other finished text, where its worst news is."""
    if channel.size(text) <= room:
        return text
    lines = text.splitlines()
    left = room - channel.size(f"\n{len(lines):,} more lines left out.")
    kept = []
    for line in lines:
        if channel.size(line + "\n") > left:
            break
        left -= channel.size(line + "\n")
        kept.append(line)
    notice = f"{phrases.count(len(lines) - len(kept), 'more line')} left out."
    start = kept or [_cut(lines[0], left, channel)]
    return _cut("\n".join([*start, notice]).strip(), max(room, 1), channel)


def _headline(block: Block, channel: Channel) -> str:
    return block.summary if channel.is_terse else block.headline


def _opening(block: Block, title: str, channel: Channel) -> str:
    """The first line of a message about one gauge. It gives only what the title had no room for."""
    if title not in (block.title, block.headline) or block.level not in title:
        return _headline(block, channel)
    return "" if block.gauge in title else block.gauge


def _closing(alert: Alert, channel: Channel) -> list[str]:
    closing = []
    if channel.has_links:
        closing.append(alert.answer)
    if not channel.is_terse:
        closing.append(alert.signature)
    return closing


def _size_of_closing(alert: Alert, channel: Channel) -> int:
    # Without a link, the answer for fewer gauges lists their alarms, and may be longer than the answer for all.
    reserve = 0 if alert.ack_url or len(alert.blocks) <= MOST_IN_FULL else 80
    return reserve + sum(channel.size("\n\n" + line) for line in _closing(alert, channel))


def _following(count: int) -> str:
    if not count:
        return ""
    return f"{phrases.count(count, 'more gauge')} to follow."


def _barest(alert: Alert, title: str, channel: Channel) -> str:
    """For a service with very little room: the first headline, unless there is a title, and the link if it fits."""
    room = channel.room_beside(title)
    headline = "" if title else alert.blocks[0].summary
    with_answer = f"{headline}\n{alert.answer}".strip()
    if channel.has_links and channel.size(with_answer) <= room:
        return with_answer
    return _cut(headline, room, channel)


def _details_that_fit(blocks: list[Block], room: int, channel: Channel) -> list[list[str]]:
    """For each block, the lines that there is room for, in their own order."""
    kept: list[dict[int, str]] = [{} for _ in blocks]
    for number, position, line in _most_important_first(blocks, channel):
        # A block's first detail also sets the block apart with blank lines.
        separators = channel.size("\n" if kept[number] else "\n\n\n")
        text = _fitted(line, room - separators, channel)
        if not text:
            break
        kept[number][position] = text
        room -= separators + channel.size(text)
    return [[lines[position] for position in sorted(lines)] for lines in kept]


def _most_important_first(blocks: list[Block], channel: Channel) -> Iterator[tuple[int, int, Line]]:
    """Yield each line with the number of its block and its position in that block."""
    wanted = [detail for detail in _BY_IMPORTANCE if channel.has_links or detail is not Detail.LINK]
    for detail in wanted:
        for number, block in enumerate(blocks[:MOST_IN_FULL]):
            for position, line in enumerate(block.lines):
                if line.detail is detail:
                    yield number, position, line


def _fitted(line: Line, room: int, channel: Channel) -> str | None:
    if channel.size(line.text) <= room:
        return line.text
    if line.detail not in _CAN_BE_SHORTENED or room < _SHORTEST_USEFUL:
        return None
    start = _cut(line.text, room - channel.size("..."), channel)
    return start.rpartition(" ")[0].rstrip(".,;:") + "..."


def _cut(text: str, room: int, channel: Channel) -> str:
    text = text[: max(room, 0)]
    while text and channel.size(text) > room:
        text = text[:-1]
    return text


def _assembled(headlines: list[str], details: list[list[str]], closing: list[str], channel: Channel) -> str:
    """A block with details is a paragraph. Headlines without details are listed together."""
    paragraphs: list[list[str]] = []
    is_listing = False
    for headline, lines in zip(headlines, details, strict=True):
        if is_listing and not lines:
            paragraphs[-1].append(headline)
        else:
            paragraphs.append([headline, *lines])
        is_listing = not lines
    texts = ["\n".join(filter(None, paragraph)) for paragraph in paragraphs]
    gap = "\n" if channel.is_terse else "\n\n"
    return gap.join(filter(None, [*texts, *closing]))
