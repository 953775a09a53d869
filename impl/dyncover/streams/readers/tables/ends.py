"""Which two columns a header means as the nodes, and which as the time."""

from dyncover.streams.readers.tables import names, shapes
from dyncover.streams.readers.tables.cells import (
    DATE,
    NUMBER,
    WHOLE,
    all_match,
    counts_rows,
    usual_width,
)
from dyncover.streams.readers.tables.names import Certainty, Pair
from dyncover.streams.readers.tables.outline import Outline


def find_ends(outline: Outline, spare: list[int]) -> tuple[int, int]:
    """`spare` are the columns that hold no operations."""
    undated = [i for i in spare if not all_match(DATE, outline.values(i))]
    pairs = [x for x in names.node_pairs(outline.names) if set(x.ends) <= set(undated)]
    is_one_name_short = usual_width(outline.body) == outline.width == len(outline.names) + 1
    if not pairs or is_one_name_short:
        shapes.refuse_matrices(outline)
    if not outline.names:
        shapes.refuse_other_shapes(outline, spare)
        return spare[0], spare[1]
    if is_one_name_short and len(outline.body) > 2 and counts_rows(outline.values(0)):
        raise outline.error(
            "the header is one name short; pass --columns 2,3 if the first column numbers the "
            "rows, and --columns 1,2 if it does not"
        )
    if outline.width > len(outline.names):
        shapes.refuse_lists(outline, spare)
    best = [x.ends for x in pairs if x.certainty == pairs[0].certainty]
    if best and pairs[0].certainty <= (Certainty.USUAL if len(best) == 1 else Certainty.PLAIN):
        if rival := _earlier_rival(outline, pairs, undated):
            flags = (outline.flag(*x) for x in (rival, best[0]))
            raise outline.unclear("which two columns are the nodes", flags)
        return best[0]
    return _by_elimination(outline, spare, undated, best)


def _earlier_rival(outline: Outline, pairs: list[Pair], columns: list[int]) -> list[int] | None:
    """The likeliest names may be those of attributes, as in `gene1,gene2,source_db,target_db`."""
    (certainty, ends), *others = pairs
    first_two = _possible(outline, columns)[:2]
    if len(first_two) < 2 or set(first_two) == set(ends):
        return None
    are_things = all(outline.is_called(i, names.THING) for i in first_two)
    is_before = first_two[1] < min(ends)
    if certainty is Certainty.PLAIN:  # drug,target,source and user,friend,from,to
        is_shifted = first_two[1] == ends[1] < ends[0] and not outline.overlap(*ends)
        is_rival = is_shifted or (is_before and are_things and outline.overlap(*first_two))
    else:
        is_paired = any(sorted(x.ends) == first_two for x in others)
        is_rival = is_before and (is_paired or are_things or not outline.overlap(*ends))
    return first_two if is_rival else None


def _by_elimination(
    outline: Outline, spare: list[int], undated: list[int], pairs: list[tuple[int, int]]
) -> tuple[int, int]:
    possible = _possible(outline, undated)
    leading = [i for i in possible if outline.key(i) != "id"][:2]
    if len(pairs) == 1 and (sorted(pairs[0]) == leading or len(possible) < 4):
        return pairs[0]
    is_list_of_nodes = [outline.key(0), outline.key(1)] == ["id", "label"]
    if len(spare) == 2 and outline.key(0) and not is_list_of_nodes:
        return spare[0], spare[1]
    if len(possible) == 2 or (
        len(possible) > 2 and len(pairs) < 2 and _stand_out(outline, possible)
    ):
        return possible[0], possible[1]
    possible = possible if len(possible) > 2 else [i for i in spare if outline.key(i)] + [0, 1]
    ids = [i for i in possible if outline.key(i) == "id" or outline.is_called(i, names.AN_ID)]
    guesses = [*pairs, ids[-2:], possible[:2], possible[1:3]]
    flags = (outline.flag(*x) for x in guesses if len(set(x)) == 2)
    raise outline.unclear("which two columns are the nodes", flags)


def _possible(outline: Outline, columns: list[int]) -> list[int]:
    """The columns that neither their name nor their values rule out."""
    named = [
        i
        for i in columns
        if (key := outline.key(i))
        and not (names.INDEX.fullmatch(key) or names.is_beside_the_nodes(key))
    ]
    possible = [i for i in named if not _is_measured(outline.values(i))]
    if len(possible) > 2 and outline.key(possible[0]) == "id":
        numbers_rows = len(set(outline.values(possible[0]))) == len(outline.body)
        # Under id,name,parent_id the id is itself an end.
        makes = {
            (outline.is_called(i, names.AN_ID), all_match(NUMBER, outline.values(i)))
            for i in possible[1:3]
        }
        if numbers_rows and len(makes) == 1:
            return possible[1:]
    return possible if len(possible) >= 2 else named


def _is_measured(cells: list[str]) -> bool:
    return not cells or (all_match(NUMBER, cells) and not all_match(WHOLE, cells))


def _stand_out(outline: Outline, possible: list[int]) -> bool:
    """Whether the first two are more like the ends of edges than any other column is."""
    first, second, *others = possible
    if len(outline.body) > 4 and counts_rows(outline.values(first)):
        return False
    things = [i for i in possible if outline.is_called(i, names.THING, names.AN_ID)]
    if things == [first, second]:
        return True
    shared = outline.overlap(first, second)
    rivalry = max(outline.overlap(i, x) for i in (first, second) for x in others)
    if all_match(NUMBER, outline.values(first)):  # numbers meet by chance
        return shared > max(0.2, 2 * rivalry)
    return shared > rivalry


def find_time(outline: Outline, ends: tuple[int, int], spare: list[int]) -> int | None:
    dated = [i for i in spare if all_match(DATE, outline.values(i))]
    if not spare or not outline.names:
        return [None, *spare, *dated][-1]
    if plain := [i for i in spare if outline.is_called(i, names.TIME)]:
        return plain[0]
    likely = [i for i in spare if i in dated or outline.is_called(i, names.LIKE_A_TIME)]
    if len(likely) == 1:
        return likely[0]
    unknown = [i for i in spare if (key := outline.key(i)) != "" and not names.is_known(key or "")]
    if len(spare) == len(unknown) == 1 and not names.node_pairs(outline.names):
        return spare[0]
    flags = (outline.flag(*ends, time=i) for i in likely or unknown or spare)
    raise outline.unclear("which column is the time that --window needs", flags)
