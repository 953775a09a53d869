"""The formats by name."""

from typing import NamedTuple

from dyncover.streams.readers import counted, declared, documents, pajek, sequences, trace
from dyncover.streams.readers.spellings import Reader, watching_spellings
from dyncover.streams.readers.tables import edge_list, lists


class Format(NamedTuple):
    name: str
    read: Reader
    plain: bool  # edges have two nodes and nodes have no costs, so one pass is enough
    has_loops: bool = True  # "a a" is a self loop, not a hyperedge that names a node twice


def _table(read: Reader) -> Reader:
    return watching_spellings(read, merges=True)


FORMATS = {
    format.name: format
    for format in (
        Format("trace", watching_spellings(trace.read_trace), plain=False),
        Format("dyngraph-seq", sequences.read_dyngraph, plain=True),
        Format("dynamic-setcover", sequences.read_dynamic_set_cover, plain=False, has_loops=False),
        Format("konect", sequences.read_konect, plain=True),
        Format("edge-list", _table(edge_list.read_edge_list), plain=True),
        Format("adjacency-list", _table(lists.read_adjacency_list), plain=True),
        Format("hyperedge-list", _table(lists.read_hyperedge_list), plain=False, has_loops=False),
        Format("pace-gr", declared.read_pace_graph, plain=True),
        Format("pace-hgr", declared.read_pace_hitting_set, plain=False, has_loops=False),
        Format("dimacs", declared.read_dimacs, plain=False),
        Format("matrix-market", declared.read_matrix_market, plain=True),
        Format("metis", counted.read_metis, plain=False),
        Format("hmetis", counted.read_hmetis, plain=False, has_loops=False),
        Format("orlib-scp", counted.read_orlib_scp, plain=False, has_loops=False),
        Format("orlib-rail", counted.read_orlib_rail, plain=False, has_loops=False),
        Format("graphml", watching_spellings(documents.read_graphml), plain=True),
        Format("gexf", watching_spellings(documents.read_gexf), plain=True),
        Format("gml", watching_spellings(documents.read_gml), plain=True),
        Format("pajek", watching_spellings(pajek.read_pajek), plain=True),
        Format("hif", watching_spellings(documents.read_hif), plain=False, has_loops=False),
    )
}
OTHER_NAMES = {
    "snap": "edge-list",
    "csv": "edge-list",
    "seq": "dyngraph-seq",
    "native": "trace",
    "adjlist": "adjacency-list",
}
