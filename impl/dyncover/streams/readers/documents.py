"""Formats that a library parses whole: GraphML, GEXF, GML and HIF.

The two XML formats go to ElementTree, since NetworkX drops the edges of a nested graph without a
word, and refuses a mix of directed and undirected edges.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

from dyncover.errors import FileError
from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Cost, Record, Update

TIMES_NOT_READ = "the times in this file are not read: every edge is inserted, and stays"

_GML_GRAPH = re.compile(r"(^|(?<=\"))[ \t]*graph\s*\[", re.MULTILINE)

_STRUCTURE = {"graph", "nodes", "edges", "node", "edge"}
_GEXF_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


@contextmanager
def parsing(source: Source, format: str) -> Iterator[None]:
    try:
        yield
    except (FileError, MemoryError):
        raise
    except Exception as error:  # on a malformed file, the libraries raise every kind there is
        reason = re.sub(r"^Error at \S+ | -- [\w ]+$", "", str(error))
        raise source.error(f"this is not valid {format}: {reason[:200]}") from None


def updates_of(
    edges: Iterable[tuple[Any, Any]], labels: Mapping[Any, str] | None = None
) -> Iterator[Record]:
    for edge in edges:
        yield Update(True, tuple([labels[x] if labels else str(x) for x in edge]))


def labels_or_ids(source: Source, labels: dict[Any, Any]) -> dict[Any, str] | None:
    """The labels, if they tell all the nodes apart. Otherwise the ids serve."""
    given = {node: str(label) for node, label in labels.items() if label not in (None, "")}
    if len(set(given.values())) == len(labels):
        return given
    if given:
        source.note("some labels are missing or repeated, so the nodes are called by their ids")
    return None


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _structure(
    source: Source, root_tag: str
) -> tuple[ElementTree.Element, list[ElementTree.Element]]:
    """The one graph of an XML file, and the nodes and edges at every depth of it."""
    root = ElementTree.fromstring(source.document().lstrip())
    graphs = [x for x in root if _tag(x) == "graph"]
    if _tag(root) != root_tag or len(graphs) != 1:
        raise source.error(
            f"expected <{root_tag}> with one graph, not <{_tag(root)}> with {len(graphs)}"
        )
    parts = [graphs[0]]
    for part in parts:
        if any(_tag(x) == "hyperedge" for x in part):
            raise source.error("GraphML's hyperedges are not read; save them as HIF")
        parts += [x for x in part if _tag(x) in _STRUCTURE]
    return graphs[0], parts


def _edges(source: Source, parts: list[ElementTree.Element]) -> list[tuple[str, str]]:
    nodes = {x.get("id") for x in parts if _tag(x) == "node"}
    edges = [(x.get("source", ""), x.get("target", "")) for x in parts if _tag(x) == "edge"]
    for number, edge in enumerate(edges, 1):
        if not all(edge):
            raise source.error(f"edge {number} lacks its source or its target")
    if stray := next((x for edge in edges for x in edge if x not in nodes), None):
        source.dispute(
            f"an edge ends at {shorten(stray)}, which the file does not declare as a node"
        )
    return edges


def read_graphml(source: Source) -> Iterator[Record]:
    with parsing(source, "GraphML"):
        edges = _edges(source, _structure(source, "graphml")[1])
    return updates_of(edges)


def read_gexf(source: Source) -> Iterator[Record]:
    with parsing(source, "GEXF"):
        graph, parts = _structure(source, "gexf")
        edges = _edges(source, parts)
    for part in parts:
        if _tag(part) in ("nodes", "edges") and "count" in part.attrib:
            declared = source.count(part.attrib["count"], f"the count of {_tag(part)}", 0)
            source.compare_count(_tag(part), declared, len(part))
    if any(
        _GEXF_TIMES & x.attrib.keys() for x in graph.iter() if _tag(x) in ("edge", "spell", "slice")
    ):
        source.note(TIMES_NOT_READ)
    return updates_of(edges)


def read_gml(source: Source) -> Iterator[Record]:
    import networkx

    # NetworkX takes only ASCII, and parallel edges only where it is told to expect them.
    text = source.document().encode("ascii", "xmlcharrefreplace").decode()
    with parsing(source, "GML"):
        graph = networkx.parse_gml(
            _GML_GRAPH.sub(r"\g<0> multigraph 1 ", text, count=1), label=None
        )
    return updates_of(graph.edges(), labels_or_ids(source, dict(graph.nodes(data="label"))))


def read_hif(source: Source) -> Iterator[Record]:
    """The Hypergraph Interchange Format. A node's weight is its cost."""
    with parsing(source, "JSON"):
        document = json.loads(source.document(), parse_float=str)
    members, ids = defaultdict[Any, dict[str, None]](dict), set()
    for incidence in _entries(source, document, "incidences", "edge", "node"):
        members[incidence["edge"]][str(incidence["node"])] = None
        ids.add(incidence["node"])
    if twice := sorted(x for x in ids if isinstance(x, int) and str(x) in ids):
        source.note(f'{twice[0]} and "{twice[0]}" are read as one node; so are any like them')
    if empty := [
        x for x in _entries(source, document, "edges", "edge") if x["edge"] not in members
    ]:
        source.note(f"edges without nodes are left out: {len(empty):,}")
    for node in _entries(source, document, "nodes", "node"):
        if node.get("weight") is not None:
            what = f"the weight of node {shorten(str(node['node']))}"
            yield Cost(str(node["node"]), source.amount(str(node["weight"]), what, 0))
    for nodes in members.values():
        yield Update(True, tuple(nodes))


def _entries(source: Source, document: Any, part: str, *keys: str) -> list[dict[str, Any]]:
    is_hif = isinstance(document, dict) and "incidences" in document
    entries = document.get(part, []) if is_hif else None
    if not isinstance(entries, list):
        raise source.error(f"this is not valid HIF: it needs a list of {part}")
    for number, entry in enumerate(entries, 1):
        for key in keys:
            if not isinstance(entry, dict) or type(entry.get(key)) not in (str, int):
                raise source.error(
                    f"entry {number} of its {part} needs a string or an integer as {key!r}"
                )
    return entries
