"""Laying out a message in the room that a channel has.

An alert first names as many gauges as fit, with the acknowledgement link. Details then fill the room that is left.
"""

from collections.abc import Iterator, Sequence

from riverwatch_dagster import phrases
from riverwatch_dagster.notify.block import Block
from riverwatch_dagster.notify.channel import Channel
from riverwatch_dagster.notify.wording.lines import Detail, Line

# Gauges after this many get only a headline.
MOST_IN_FULL = 10
# These can be long, and still make sense when their end is cut off.
_CAN_BE_SHORTENED = (Detail.NOTE, Detail.IMPACT)
_SHORTEST_USEFUL = 60


def how_many_fit(blocks: Sequence[Block], room: int, channel: Channel) -> int:
    """The number of blocks that one message can name. It always names the first."""
    headlines = [channel.size(_headline(block, channel) + "\n") for block in blocks]
    if sum(headlines) <= room:
        return len(blocks)
    room -= channel.size("\n\n" + following(len(blocks)))
    count = 0
    while headlines[count] <= room:
        room -= headlines[count]
        count += 1
    return max(count, 1)


def alert_body(
    blocks: Sequence[Block], title: str, closing: list[str], channel: Channel, without: frozenset[Detail]
) -> str:
    """Lay out blocks that all fit. The first line of `closing` says how to acknowledge them, and may be empty."""
    headlines = [_headline(block, channel) for block in blocks]
    if len(blocks) == 1:
        headlines = [_opening(blocks[0], title, channel)]
    room = channel.room_beside(title)
    bare = _assembled(headlines, [[] for _ in headlines], closing, channel)
    if channel.size(bare) > room:
        return _barest(blocks[0], title, closing[0], channel)
    details = _details_that_fit(blocks, room - channel.size(bare), channel, without)
    return _assembled(headlines, details, closing, channel)


def following(count: int) -> str:
    return f"{phrases.count(count, 'more gauge')} to follow." if count else ""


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
    is_titled_by_its_head = block.title_view.notice is block.head and bool(title)
    if not is_titled_by_its_head or block.level not in title:
        return _headline(block, channel)
    return "" if block.gauge in title else block.gauge


def _barest(block: Block, title: str, answer: str, channel: Channel) -> str:
    """For a service with very little room: the first headline, unless there is a title, and the link if it fits."""
    room = channel.room_beside(title)
    headline = "" if title else block.summary
    with_answer = f"{headline}\n{answer}".strip()
    return with_answer if channel.size(with_answer) <= room else _cut(headline, room, channel)


def _details_that_fit(
    blocks: Sequence[Block], room: int, channel: Channel, without: frozenset[Detail]
) -> list[list[str]]:
    """For each block, the lines that there is room for, in their own order."""
    kept: list[dict[int, str]] = [{} for _ in blocks]
    for number, position, line in _most_important_first(blocks, without):
        # A block's first detail also sets the block apart with blank lines.
        separators = channel.size("\n" if kept[number] else "\n\n\n")
        text = _fitted(line, room - separators, channel)
        if not text:
            break
        kept[number][position] = text
        room -= separators + channel.size(text)
    return [[lines[position] for position in sorted(lines)] for lines in kept]


def _most_important_first(blocks: Sequence[Block], without: frozenset[Detail]) -> Iterator[tuple[int, int, Line]]:
    """Yield each line with the number of its block and its position in that block."""
    wanted = [detail for detail in Detail if detail not in without]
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
