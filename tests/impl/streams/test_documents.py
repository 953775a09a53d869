import io
import json

import igraph
import networkx
import pytest

from dyncover import InputError
from support import examine, read

EDGES = [("Zürich", "San José"), ("San José", "a & b"), ("a & b", "q"), ("q", "7")]
GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'


def sets(records):
    return sorted(sorted(record.nodes) for record in records)


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "pajek"])
@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph, networkx.MultiGraph])
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
    ],
)
def test_what_networkx_writes_is_read_back(tmp_path, format, kind, save):
    graph, data = kind(EDGES + EDGES[:1]), io.BytesIO()
    getattr(networkx, f"write_{format}")(graph, data)
    name, records, source = examine(tmp_path / "x.txt", save(data.getvalue().decode()))
    assert (name, sets(records), source.notes) == (format, sorted(map(sorted, graph.edges())), {})


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek"])
def test_what_igraph_writes_is_read_back(tmp_path, format):
    igraph.Graph.Famous("Petersen").write(str(tmp_path / "x"), format)
    name, records, _ = examine(tmp_path / "x", (tmp_path / "x").read_bytes())
    graph = networkx.Graph([record.nodes for record in records])
    assert (name, networkx.is_isomorphic(graph, networkx.petersen_graph())) == (format, True)


def test_networkx_s_adjacency_list_is_known_by_its_comments(tmp_path):
    networkx.write_adjlist(graph := networkx.wheel_graph(6), tmp_path / "x.txt")
    name, records, _ = examine(tmp_path / "x.txt", (tmp_path / "x.txt").read_bytes())
    assert (name, sets(records)) == (
        "adjacency-list",
        sorted([str(u), str(v)] for u, v in graph.edges),
    )


@pytest.mark.parametrize(
    ("text", "records", "note"),
    [
        (
            GRAPHML.format(
                '<graph edgedefault="undirected"><node id="a"><graph><node id="b"/><node id="c"/>'
                '<edge source="b" target="c"/></graph></node>'
                '<edge source="a" target="b" directed="true"/></graph>'
            ),
            ["+ a b", "+ b c"],
            "",
        ),
        (
            GRAPHML.format('<graph><node id="a"/><edge source="a" target="z"/></graph>'),
            ["+ a z"],
            "does not declare",
        ),
        (
            '<gexf><graph><nodes><node id="a"/><node id="b"/></nodes><edges count="2">'
            '<edge source="a" target="b"/></edges></graph></gexf>',
            ["+ a b"],
            "declares 2 edges",
        ),
        (
            '<gexf><graph><nodes><node id="a"/><node id="b"/></nodes><edges>'
            '<edge source="a" target="b" end="4"/></edges></graph></gexf>',
            ["+ a b"],
            "times in this file are not read",
        ),
        (
            'graph [ node [ id 1 label "é" ] node [ id 2 label "é" ]\n'
            "edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]",
            ["+ 1 2", "+ 1 2"],
            "called by their ids",
        ),
        ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', ["+ 1 2"], "called by their ids"),
        (
            '% made by hand\n*Network n\n*Vertices 4\n\n*Arcs :1 "likes"\n1 2 1.5 c Red\n\n'
            "*Edges\n2 3\n*Arcslist\n3 4 1\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
            ["+ 1 2", "+ 2 3", "+ 3 4", "+ 1 3"],
            "",
        ),
        ('Creator "me" graph [ node [ id 1 ] edge [ source 1 target 1 ] ]', ["+ 1 1"], ""),
        ("# a matrix\n*Vertices 2\n*Matrix\n0 1\n0 0\n", ["+ 1 2"], ""),
    ],
)
def test_nothing_is_dropped_or_merged_in_silence(tmp_path, text, records, note):
    _, found, source = examine(tmp_path / "x", text)
    assert sets(found) == sorted(sorted(record.split()[1:]) for record in records)
    assert [note in x for x in source.notes] == [True] * bool(note)


def test_xml_is_decoded_as_it_declares(tmp_path):
    graph = '<graph><node id="é"/><node id="ü"/><edge source="é" target="ü"/></graph>'
    text = f'<?xml version="1.0" encoding="ISO-8859-1"?>{GRAPHML.format(graph)}'
    assert read(tmp_path / "x", text.encode("latin-1"))[1] == ["+ é ü"]


def test_hif(tmp_path):
    incidences = [{"edge": edge, "node": node} for edge, node in ["ea", "fa", "eb", "ec", "ea"]]
    document = {
        "nodes": [{"node": "a", "weight": 0.1}, {"node": "b"}],
        "edges": [{"edge": "empty"}],
        "incidences": incidences,
    }
    name, records, source = examine(tmp_path / "x.json", json.dumps(document))
    assert (name, [*map(str, records)]) == ("hif", ["cost a 1/10", "+ a b c", "+ a"])
    assert list(source.notes) == ["edges without nodes are left out: 1"]


def test_hif_is_found_behind_a_long_list_of_nodes(tmp_path):
    document = {"nodes": [{"node": i} for i in range(9000)], "incidences": [{"edge": 0, "node": 5}]}
    assert read(tmp_path / "x.json", json.dumps(document)) == ("hif", ["+ 5"])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("<graphml>\n<graph>\n<node", "not valid GraphML: .*line 3"),
        (GRAPHML.format("<graph/><graph/>"), "with one graph"),
        (GRAPHML.format("<graph><hyperedge/></graph>"), "hyperedges are not read"),
        (GRAPHML.format('<graph><edge source="a"/></graph>'), "edge 1 lacks"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not valid GML: .*undefined target"),
        ("graph [\nnode [ id 1", "not valid GML"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: node 3 is not between 1 and the declared 2"),
        ("*Vertices 3\n*Edges\n1 2\nx 3\n", "line 4: a node must be a whole number"),
        ("*Vertices 3\n*Edges\n1 2\n3\n", "not valid Pajek: .*line"),
        ("*Vertices 2\n*Edges\n1 2\n*Links\n2 1\n", "unknown section"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "line 4: a second network"),
        ("*Vertices 2\n*Matrix\n0 1\n", "size that the file declares"),
        ("*Vertices 99999999999\n", "line 1: the number of nodes"),
        ('{"incidences": [{"edge": 1, "node": 2}, {"edge": 1}]}', "entry 2 of its incidences"),
        ('{"incidences": [', "not valid JSON: .*line 1"),
    ],
)
def test_a_broken_document_is_refused(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / "x", text)
