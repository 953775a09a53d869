"""Update sequences: DynGraphLab, dynamic set cover and KONECT."""

import re
from collections.abc import Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Record, Update

KONECT_HEADER = re.compile(r"%\s*(sym|asym|bip)\s+([\w-]+)")


def read_dyngraph(source: Source) -> Iterator[Record]:
    """`1 u v` inserts and `0 u v` deletes. The counts in the header are not used."""
    for number, words in source.rows():
        if len(words) not in (3, 4) or words[0] not in ("0", "1"):
            found = shorten(" ".join(words))
            raise source.error(
                f"expected '1 u v' (insert) or '0 u v' (delete), not {found}", number
            )
        nodes = (source.node(words[1], number), source.node(words[2], number))
        yield Update(words[0] == "1", nodes, None, number)


def read_dynamic_set_cover(source: Source) -> Iterator[Record]:
    """`0 element set set ...` inserts and `1 element` deletes."""
    for number, words in source.rows():
        if len(words) < 2 or words[0] not in ("0", "1"):
            wanted = "'0 element sets...' (insert) or '1 element' (delete)"
            raise source.error(f"expected {wanted}, not {shorten(' '.join(words))}", number)
        element, *sets = (source.node(word, number) for word in words[1:])
        if words[0] == "0" and not sets:
            raise source.error(f"element {element} lies in no set", number)
        yield Update(words[0] == "0", tuple(sets), element, number)


def read_konect(source: Source) -> Iterator[Record]:
    """`u v [weight [time]]`. A weight of −1 deletes only in a dynamic network."""
    header = KONECT_HEADER.match(
        next((text.strip() for _, text in source.lines() if text.strip()), "")
    )
    if header is None:
        raise source.error("a KONECT file starts with a line such as '% sym unweighted'", 1)
    two_sided, dynamic = header[1] == "bip", header[2] == "dynamic"
    if two_sided:
        source.note("the network is bipartite: node 1 is called left:1 or right:1")
    for number, words in source.rows():
        if len(words) < 2 + dynamic:
            wanted = "'u v +1' or 'u v -1'" if dynamic else "two nodes"
            raise source.error(f"expected {wanted}, not {shorten(' '.join(words))}", number)
        u, v = source.node(words[0], number), source.node(words[1], number)
        if dynamic and words[2] not in ("1", "+1", "-1"):
            raise source.error(
                f"the third column must be +1 or -1, not {shorten(words[2])}", number
            )
        nodes = (f"left:{u}", f"right:{v}") if two_sided else (u, v)
        yield Update(
            not dynamic or words[2] != "-1", nodes, None, number, words[3] if words[3:] else None
        )
