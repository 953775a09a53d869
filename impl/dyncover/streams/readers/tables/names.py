"""What the name of a column says that it holds."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

_ID = "(node|vertex)?(id)?"
_FROM = "source|src|from|sender|origin|orig|tail|parent|winner|quelle|von|origen"
_TO = (
    "destination|target|dest|dst|tgt|to|receiver|recipient|head|child|loser|ziel|nach|cible|destino"
)


class Certainty(IntEnum):
    PLAIN = 0  # source and target
    USUAL = 1  # u and v, or source_ip and target_ip
    LOOSE = 2  # start and end, or pos_x and pos_y, which are often something else


# Two names are a pair if they match the two sides of an entry, with the same stem.
_SIDES = [
    (
        Certainty.PLAIN,
        rf"({_FROM}){_ID}|(node|vertex|id|v)[1a]",
        rf"({_TO}){_ID}|(node|vertex|id|v)[2b]",
    ),
    (Certainty.USUAL, rf"{_ID}[ui]{_ID}", rf"{_ID}[vj]{_ID}"),
    (Certainty.USUAL, rf"({_FROM})(?P<stem>.+)", rf"({_TO})(?P<stem>.+)"),
    (Certainty.USUAL, rf"(?P<stem>.+?)({_FROM})", rf"(?P<stem>.+?)({_TO})"),
    (Certainty.USUAL, r"(?P<stem>.{3,})er(id)?", r"(?P<stem>.{3,})ee(id)?"),
    (Certainty.USUAL, r"[an](?P<stem>name|id)", r"[bm](?P<stem>name|id)"),  # as Cypher has them
    (Certainty.LOOSE, r"(start|left|first)(?P<stem>.*)", r"(end|right|second)(?P<stem>.*)"),
    (Certainty.LOOSE, r"(?P<stem>\D+)1(id)?", r"(?P<stem>\D+)2(id)?"),
    (Certainty.LOOSE, r"(?P<stem>.{3,})[ax]", r"(?P<stem>.{3,})[by]"),
]
TIME = re.compile(r"(unix)?(time|timestamp|ts|t|date|datetime)")
LIKE_A_TIME = re.compile(
    r"(.*(date|timestamp|epoch)|(date|timestamp|epoch).*|(start|end|event|unix|creat\w*)time|year|month|day|when"
    r"|(valid|effective|active)(from|to|until)"
    r"|time(step|ms|s|sec|utc)|step|snapshot|(created|updated|sent|posted|occurred|started)(at|on|utc)?)"
)
OPERATION = re.compile(r"op|operation|action|event|eventtype|change|update")
INDEX = re.compile(r"|unnamed0|index|idx|(edge|row)(id|no|number|names?)")
ATTRIBUTE = re.compile(
    r".*(weight|score|count|type|time|rating)s?|w|wt|value|val|cost|sign|length|len|dist|distance|duration|amount"
    r"|capacity|freq|frequency|prob|probability|sentiment|label|kind|relation|relationship|interaction|predicate"
    r"|colou?r|notes?|comments?|description|directed|key|layer|timeset|interval"
)
AN_ID = re.compile(r".+id")
THING = re.compile(
    r"(node|vertex|user|item|product|customer|author|paper|actor|movie|film|person|people|member|group|company"
    r"|gene|protein|drug|disease|student|course|row|col|column|follower|followed|friend|citing|cited|employee"
    r"|manager|subject|object|artist|track|song|word|document|page|tag|package|dependency)(id|name)?|id|name"
)


class Pair(NamedTuple):
    certainty: Certainty
    ends: tuple[int, int]


def squashed(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def node_pairs(cells: Sequence[str]) -> list[Pair]:
    """The columns whose names make them the two ends of an edge, the likeliest first."""
    names = [squashed(cell) for cell in cells]
    pairs: dict[tuple[int, int], Pair] = {}
    for certainty, *sides in _SIDES:
        seconds = defaultdict(list)
        for index, stem in _stems(sides[1], names):
            seconds[stem].append(index)
        for first, stem in _stems(sides[0], names):
            for second in seconds[stem][:2]:
                if first != second:
                    pairs.setdefault((first, second), Pair(certainty, (first, second)))
    return sorted(pairs.values())


def _stems(side: str, names: list[str]) -> Iterator[tuple[int, str]]:
    for index, name in enumerate(names):
        if len(name) < 60 and (found := re.fullmatch(side, name)) and not is_beside_the_nodes(name):
            yield index, found.groupdict().get("stem", "")


def is_beside_the_nodes(cell: str) -> bool:
    name = squashed(cell)
    return any(x.fullmatch(name) for x in (TIME, LIKE_A_TIME, OPERATION, ATTRIBUTE))


def is_known(cell: str) -> bool:
    name = squashed(cell)
    return bool(name) and (
        is_beside_the_nodes(name) or bool(THING.fullmatch(name) or INDEX.fullmatch(name))
    )
