import bz2
import gzip
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dyncover import InputError
from dyncover.streams.readers import sequences
from dyncover.streams.readers.formats import FORMATS
from dyncover.streams.readers.source import Source
from support import examine, read

PATH = ["+ 1 2", "+ 2 3"]
SAMPLES = [
    (
        "x",
        "# dyncover-trace 1\ncost a 0.5\n+ e: a b c # hi\n- e:\n",
        "trace",
        ["cost a 1/2", "+ e: a b c", "- e:"],
    ),
    ("x", "# 9 1\n1 1 2\n0 1 2\n", "dyngraph-seq", ["+ 1 2", "- 1 2"]),
    ("x.yaml", "# dyncover-trace 1\n+ 1 2\n+ 2 3\n", "trace", PATH),
    ("x.seq", "1 1 2\n1 2 3\n", "dyngraph-seq", PATH),
    ("x.hgr", "# 2 1 3 2\n0 0 1 2\n1 0\n", "dynamic-setcover", ["+ 0: 1 2", "- 0:"]),
    ("x", "% sym signed\n1 2 -1 5\n2 3 1 6\n", "konect", PATH),
    ("x", "% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", "konect", ["+ 1 2", "- 1 2"]),
    ("x", "% bip unweighted\n1 1\n", "konect", ["+ left:1 right:1"]),
    ("x", "# a graph\n5 2 1082040961\n2 3 1082155839\n", "edge-list", ["+ 5 2", "+ 2 3"]),
    ("x.csv", "time,target,source\n9,b,a\n", "edge-list", ["+ a b"]),
    ("x.csv", '"Ames, IA",Zürich\n', "edge-list", ["+ Ames, IA Zürich"]),
    ("x", "c hi\np td 1000000000000 2\n1 2\n2 3\n", "pace-gr", PATH),
    ("x.hgr", "p hs 3 1\n1 2 3\n", "pace-hgr", ["+ 1 2 3"]),
    ("x", "p edge 3 7\nn 1 3e+20\ne 1 2\n", "dimacs", [f"cost 1 {3 * 10**20}", "+ 1 2"]),
    (
        "x",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 .5\n2 3 1\n",
        "matrix-market",
        PATH,
    ),
    ("x.mtx", "2 3 1\n1 1\n", "matrix-market", ["+ row:1 column:1"]),
    ("x", "4 2\n2\n1 4\n\n2\n", "metis", ["+ 1 2", "+ 2 4"]),
    ("x.graph", "2 1 11\n0 2 9\n7 1 9\n", "metis", ["cost 1 0", "+ 1 2", "cost 2 7"]),
    ("x.graph", "2 1 010 0\n8 2\n9 1\n", "metis", ["cost 1 8", "+ 1 2", "cost 2 9"]),
    ("x.graph", "1 2\n2 3\n3 9\n", "edge-list", [*PATH, "+ 3 9"]),
    ("x", "p 3 2\ne 1 2\ne 2 3\n", "dimacs", PATH),
    ("x", "p edge 3 2\ne 0 1\ne 1 2\n", "dimacs", ["+ 0 1", "+ 1 2"]),
    ("x", "p max 3 2\nn 1 s\nn 3 t\na 1 2 7\na 2 3 7\n", "dimacs", PATH),
    ("x", "p min 3 2\nn 1 4\nn 3 -4\na 1 2 0 7 1\na 2 3 0 7 1\n", "dimacs", PATH),
    ("x", "p edge 3 2\nd 2 LINF\nv 1 2\nx MAX_LENGTH 3\ne 1 2\ne 2 3\n", "dimacs", PATH),
    ("x", "% sym unweighted\n% 2 3 3\n1,2\n2, 3\n", "konect", PATH),
    ("x.adjlist", "# neighbours\n1 2\n2 3 4\n3\n", "adjacency-list", [*PATH, "+ 2 4"]),
    ("x", "-7 2\n2 -3\n", "edge-list", ["+ -7 2", "+ 2 -3"]),
    ("x", "+4410 +4411\n+4411 +4412\n", "edge-list", ["+ +4410 +4411", "+ +4411 +4412"]),
    ("x", "0 0 4 5\n0 1 5 6\n", "dynamic-setcover", ["+ 0: 4 5", "+ 1: 5 6"]),
    ("x.graph", "1000000000000 9\n2\n1\n", "metis", ["+ 1 2"]),
    ("x", "2 4\n1 2 3\n3 4\n", "hmetis", ["+ 1 2 3", "+ 3 4"]),
    ("x.hgr", "1 2 11\n9 1 2\n5\n0\n", "hmetis", ["+ 1 2", "cost 1 5", "cost 2 0"]),
    ("x", "1 2\n7\n8 2 1\n2\n", "orlib-scp", ["cost 1 7", "cost 2 8", "+ 1 2"]),
    ("x", "2 2\n7 2 1 2\n8 1 2\n", "orlib-rail", ["cost 1 7", "cost 2 8", "+ 1", "+ 1 2"]),
]


@pytest.mark.parametrize(("name", "text", "format", "records"), SAMPLES)
def test_each_format_is_detected_and_read(tmp_path, name, text, format, records):
    assert read(tmp_path / name, text) == (format, records)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.rstrip("\n"),
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
        lambda text: lzma.compress(text.encode("utf-16")),
    ],
)
def test_encodings_and_compression_change_nothing(tmp_path, save):
    for name, text, format, records in SAMPLES:
        assert read(tmp_path / name, save(text)) == (format, records)


@pytest.mark.parametrize(
    "text",
    [
        "1\t2\n2\t3\n",
        "1;2\n2;3\n",
        "1, 2\n2, 3\n",
        '"1","2"\n"2","3"\n',
        "My graph\nleft,right\n1,2\n,\n2,3,\n",
        "sep=;\nsource;target;weight\n1;2;0,5\n2;3;1,5\n",
        "1 2 # first\n\n2 3 % second\n",
        "1 2 {'weight': 3}\n2 3 {}\n",
    ],
)
def test_edge_lists_as_people_save_them(tmp_path, text):
    assert read(tmp_path / "x.edges", text) == ("edge-list", PATH)


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("x", "1 1 2\n0 1 2\n", "--format dyngraph-seq or --format edge-list"),
        ("x", "2 3\n1 2\n2 3\n", "--format hmetis or --format edge-list"),
        ("x", "9 9\n1 2 3\n4\n", "match no header"),
        ("x", "# dyncover-trace 2\n+ a b\n", "line 1: this release reads trace version 1"),
        ("x", "+ a b\n* a b\n", "line 2: a line starts with"),
        ("x", "+ a,b\n", "separate nodes with spaces"),
        ("x", "+ e:\n", "lies in no set"),
        ("x", "cost a -1\n+ a b\n", "negative"),
        ("x", "a b\nNew York Boston\n", "line 2: the third column"),
        ("x.csv", "a,b\nc\nd,e\n", "line 2: expected two nodes"),
        ("x.csv", b"a,b\nZ\xfcrich,c\n", "line 2: byte 0xfc is not UTF-8"),
        ("x.graph", "3 2\n2\n1 3\n", "line 3: the edge from 2 to 3 is listed from one end only"),
        ("x.graph", "4 4\n2 4\n1 3\n2 4\n", "one end only"),
        ("x", "p edge 4 1\ne 1 5\n", "line 2: node 5 is not between 1 and the declared 4"),
        ("x", "p td 2 2\n0 1\n1 2\n", "line 3: nodes 0 to 2 are more than the declared 2"),
        ("x", "p edge 2 1\nz 1 2\n", "line 2: expected 'e u v'"),
        ("x", "0 4 9 70\n0 5 9 71\n", "--format dynamic-setcover or --format edge-list"),
        ("x", "1 4 5 70\n0 4 5 71\n", "--format dyngraph-seq or --format edge-list"),
        ("x", "1 4 5\n" * 200 + "2 4 5\n0 4 5\n", "--format dyngraph-seq"),
        ("x", "+a b\n-a b\n", "and a space"),
        ("x.hgr", "1 2\n1 5\n", "line 2: node 5 is not between 1 and"),
        ("x", "p edge 2 1\ne 1 " + "2" * 5000, "line 2: a node must be a whole number"),
        ("scp1.txt", "1 2\n7\n", "ends where the cost of column 2"),
        ("x", gzip.compress(b"+ a b\n" * 99, mtime=0)[:-9], "damaged compressed data"),
        ("x", '{"format": "dyncover-events"}', "goes to `replay`"),
    ],
)
def test_trouble_is_named_with_its_place(tmp_path, name, content, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / name, content)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("p td 4 3\n1 2\n", "declares 3 edges, but the file has 1"),
        ("p edge 4 3\ne 1 2\n", "declares 3 edges, but the file has 1"),
        ("% asym unweighted\n% 3 4 4\n1 2\n", "declares 3 edges, but the file has 1"),
        ("% bip unweighted\n% 1 9 2\n8 3\n", "line 3: the header declares 2 nodes"),
        ("# A graph\n# Nodes: 4 Edges: 3\n5\t6\n6\t7\n", "declares 3 edges, but the file has 2"),
        ("# 4 3\n1 1 2\n", "declares 3 updates, but the file has 1"),
        ("# 4 1\n1 1 7\n", "line 2: the header declares 4 nodes"),
        ("# 3 1 4 2\n0 0 1 2\n", "declares 3 updates, but the file has 1"),
        ("# 1 1 4 2\n0 0 1 9\n", "line 2: the header declares 4 sets"),
        ("%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n", "declares 2 entries"),
    ],
)
def test_a_header_that_disagrees_is_a_note_and_under_strict_an_error(tmp_path, text, complaint):
    assert any(complaint in note for note in examine(tmp_path / "x", text)[2].notes)
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / "x", text, strict=True)


def test_a_sorted_edge_list_is_no_sequence_however_many_edges_node_0_has(tmp_path):
    text = "".join(f"0 {i} 3\n" for i in range(1, 400)) + "7 8 3\n"
    assert read(tmp_path / "x", text)[1][-2:] == ["+ 0 399", "+ 7 8"]


def test_an_endless_line_is_refused(tmp_path):
    with pytest.raises(InputError, match="characters long"):
        read(tmp_path / "x", gzip.compress(b"1 " * 2**24))


WORDS = [
    "0",
    "1",
    "2",
    "3",
    "10",
    "11",
    "-1",
    "p",
    "e",
    "n",
    "+",
    "-",
    "a:",
    "cost",
    "1e9",
    "²",
    "%",
    "#",
    '"',
    ",",
    ";",
    "\t",
    "|",
    "(0,",
    "1)",
    "{",
    "#a",
    "1.0",
    "add",
    "remove",
    "source",
    "target",
    "op",
    "*Vertices",
    "*Edges",
]
LINES = st.lists(st.lists(st.sampled_from(WORDS), max_size=5).map(" ".join), max_size=7).map(
    "\n".join
)


@settings(max_examples=1500)
@given(
    st.binary(max_size=60) | LINES,
    st.sampled_from([None, *FORMATS]),
    st.sampled_from(["x", "x.hgr", "x.csv"]),
)
def test_any_bytes_give_records_or_a_clear_error(tmp_path_factory, content, format, name):
    path = tmp_path_factory.getbasetemp() / name
    try:
        outcome = read(path, content, format)[0]
    except InputError as error:
        outcome = str(error)
    assert outcome in FORMATS or outcome.startswith(str(path))


def test_a_sequence_with_more_nodes_than_are_remembered_keeps_its_labels(tmp_path, monkeypatch):
    monkeypatch.setattr(sequences, "_MOST_REMEMBERED", 2)
    (path := tmp_path / "edges.seq").write_text("1 07 8\n1 7 9\n1 0 07\n0 8 07\n")
    edges = [x.nodes for x in sequences.read_dyngraph(Source(path))]
    assert edges == [("7", "8"), ("7", "9"), ("0", "7"), ("8", "7")]


@pytest.mark.parametrize("page", [1, 2, 3, 5, 8, 13, 4096])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_lines_and_rows_do_not_depend_on_where_a_page_ends(tmp_path, monkeypatch, page, ending):
    monkeypatch.setattr("dyncover.streams.readers.source._PAGE", page)
    lines = ["1 2", "", "% no", "3\x0c4 # no", "é\u2028f", " ", "5 6", "", "7"]
    (path := tmp_path / "x").write_bytes(ending.join(lines).encode())
    assert list(Source(path).lines()) == list(enumerate(lines, 1))
    rows = [(1, ["1", "2"]), (4, ["3", "4"]), (5, ["é", "f"]), (7, ["5", "6"]), (9, ["7"])]
    assert list(Source(path).rows()) == rows
    path.write_bytes(ending.join([*lines, "8\0", "9"]).encode())
    with pytest.raises(InputError, match="line 10: a NUL byte"):
        list(Source(path).rows())


@pytest.mark.parametrize("end", ["\x1a", "\n\x1a", "\x1a\n"])
def test_the_end_of_file_mark_of_dos_is_no_part_of_a_row(tmp_path, end):
    (path := tmp_path / "x").write_text(f"1 2\n3 4{end}")
    assert list(Source(path).rows()) == [(1, ["1", "2"]), (2, ["3", "4"])]
