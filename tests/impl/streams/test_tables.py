import csv
import io
import re
import shlex

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dyncover import InputError
from support import examine, read

WORDS = [("rye", "oat"), ("oat", "corn"), ("corn", "rice")]
NUMBERS = [("7", "8"), ("8", "9"), ("9", "4")]


def edges(tmp_path, text, name="x.csv", **hints):
    return [record.nodes for record in examine(tmp_path / name, text, **hints)[1]]


def notes(tmp_path, text, name="x.csv"):
    return " / ".join(examine(tmp_path / name, text)[2].notes)


def filled(header, row, pairs):
    rows = [row.format(u=u, v=v, i=i, n=i + 1) for i, (u, v) in enumerate(pairs)]
    return "".join(f"{line}\n" for line in [header] * bool(header) + rows)


@pytest.mark.parametrize("pairs", [WORDS, NUMBERS])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{u},{v},p|q"),
        ("", "{u};{v};0,5"),
        ("", "{u} {v} 0,5"),
        ("", "{u}, {v}, 3"),
        ("", "{u} {v} {{'w': 1, 'kind': 'a, b'}}"),
        ("", "{u},{v} # as said"),
        ("", "{u}\t{v}\tp, q; r"),
        ("", ",{u},{v},"),
        ("", "{u} {v} 2025-03-0{n} 10:30:00"),
        ("u,v", "{u},{v}"),
        ("i j", "{u} {v}"),
        ("u;v;start;end", "{u};{v};1{i};2{i}"),
        ("a,b,from,to", "{u},{v},2025-01-0{n},2025-02-0{n}"),
        (",u,v", "{i},{u},{v}"),
        (",u,v,", "{i},{u},{v},"),
        (",0,1", "{i},{u},{v}"),
        (",alpha,omega", "{i},{u},{v}"),
        ("Unnamed: 0,person,club", "{i},{u},{v}"),
        (" left right", "{i} {u} {v}"),
        ('"x" "y"', '"{n}" {u} {v}'),
        ("#,source,target", "{n},{u},{v}"),
        ("id,person,club", "{n}0,{u},{v}"),
        ("t,i,j", "10{i},{u},{v}"),
        ("day\tlender\tborrower", "2025-01-0{n}\t{u}\t{v}"),
        ("call,caller,callee,weight", "{i},{u},{v},1"),
        ("gene_a gene_b", "{u} {v}"),
        ("score,protein1,protein2", "0.5,{u},{v}"),
        ("SRC_HOST|DST_HOST|BYTES", "{u}|{v}|12"),
        ("user,item,rating,shelf", "{u},{v},5,x"),
        ("# weight,source,target", "0.5,{u},{v}"),
        ("% t u v", "10{i} {u} {v}"),
        ("# from 1 to 5", "{u} {v} 3 1{i}"),
        ("Exported today\nsource,target,note", '{u},{v},"one\n# two, three\n\nfour"'),
        ("source,target,note", "{u},{v},well, then"),
        ("| from | to |\n|---|---|", "| {u} | {v} |"),
        ("source,target", "{u},{v}\nsource,target"),
        ("user_id,friend_id,valid_from,valid_to", "{u},{v},2019,202{i}"),
        ("a.name,b.name", "{u},{v}"),
        ("src,dst\n---,---", "{u},{v}\n(1 row)"),
        pytest.param("source,target,note", '{u},{v},"' + "long " * 30_000 + '"', id="long"),
        ("source,target,sign", "{u},{v},-"),
    ],
)
def test_the_nodes_are_found(tmp_path, header, row, pairs):
    assert edges(tmp_path, filled(header, row, pairs)) == pairs


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("from,to\n#sun,#sea\nsand,#sun\n", [("#sun", "#sea"), ("sand", "#sun")]),
        ("#sun #sea\nsand #sun\n", [("#sun", "#sea"), ("sand", "#sun")]),
        ("# tags\n#sun,ann\n#sea,bob\n", [("#sun", "ann"), ("#sea", "bob")]),
        ("from,to\nann,bob\n% of votes,seats\n", [("ann", "bob"), ("% of votes", "seats")]),
        ("Pier,Gate #1\nPier,Gate # 2\n", [("Pier", "Gate #1"), ("Pier", "Gate # 2")]),
        ("sale,50 % off\nsale,C#\n", [("sale", "50 % off"), ("sale", "C#")]),
        ("7,8\n#8,9\n# and, then\n9,4 #last\n", [("7", "8"), ("9", "4")]),
        ("a,b\n#a,c\nb,c\n", [("a", "b"), ("b", "c")]),
        ("(0, 1) ((2, 3), 4) {}\n", [("(0, 1)", "((2, 3), 4)")]),
        ("0,0;0,1\n0,1;1,1\n", [("0,0", "0,1"), ("0,1", "1,1")]),
        ("gi|1 gi|2\ngi|3 gi|4\n", [("gi|1", "gi|2"), ("gi|3", "gi|4")]),
        ("Lee, A.;Roy, B.\nRoy, B.;Ng, C.\n", [("Lee, A.", "Roy, B."), ("Roy, B.", "Ng, C.")]),
        ('2" nail,box\nbox,lid\n', [('2" nail', "box"), ("box", "lid")]),
        ("A short title\n\nfrom\tto\nPier\tGate #1\n", [("Pier", "Gate #1")]),
        (",op,u,v\n", []),
        (
            "INS INSR\nTP53 MDM2\nCDK2 CCNE1\n",
            [("INS", "INSR"), ("TP53", "MDM2"), ("CDK2", "CCNE1")],
        ),
        ('note from to w\n"" "#a" "b" ""\n', [("#a", "b")]),
        ("S 1\n1 2\n", [("S", "1"), ("1", "2")]),
        ('"" ""\n7 8\n', NUMBERS[:1]),
        ("v1 v2\nv3 v4\n", [("v1", "v2"), ("v3", "v4")]),
        ("u,v\nw,x\n", [("u", "v"), ("w", "x")]),
        ("root,1\n1,2\n", [("root", "1"), ("1", "2")]),
        ("start end\nend exit\n", [("start", "end"), ("end", "exit")]),
        ("0,1\nrye,oat\noat,corn\n", WORDS[:2]),
        ("NA,ZA\nZA,BW\n", [("NA", "ZA"), ("ZA", "BW")]),
        ("7 8 1\n8 9 -1\n9 4 -1\n", NUMBERS),
        ("7,8,2.5\n8,9\n9,4\n", NUMBERS),
    ],
)
def test_labels_are_told_from_comments_headers_and_delimiters(tmp_path, text, wanted):
    assert edges(tmp_path, text) == wanted


@pytest.mark.parametrize(
    ("header", "insert", "delete"),
    [
        ("op,source,target", "add,{},{}", "remove,{},{}"),
        ("u v action", "{} {} INSERT", "{} {} DELETE"),
        ("op source target", "+ {} {}", "- {} {}"),
        ("u,v,type", "{},{},edge_added", "{},{},edge_removed"),
        ("action,source,target", "follow,{},{}", "unfollow,{},{}"),
        ("u,v,op", "{},{},1", "{},{},-1"),
        ("", "+;{};{}", "−;{};{}"),
        ("", "'+,{},{}", "'-,{},{}"),
        ("", "{},{},add", "{},{},del"),
    ],
)
@pytest.mark.parametrize("size", [2, 1500])
def test_operations_are_applied_however_late_the_first_deletion_is(
    tmp_path, header, insert, delete, size
):
    rows = [
        header,
        *(insert.format(f"n{i}", f"n{i + 1}") for i in range(size)),
        delete.format("n0", "n1"),
    ]
    records = read(tmp_path / "x.txt", "\n".join(rows))[1]
    assert (len(records), records[0], records[-1]) == (size + 1, "+ n0 n1", "- n0 n1")


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("u,v,time,weight\na,b,10,3\n", "10"),
        ("weight,source,target,created_at\n3,a,b,10\n", "10"),
        ("source,target,seen,weight\na,b,2025-01-02,3\n", "2025-01-02"),
        ("7 8 3 10\n", "10"),
        ("a b 2025-01-02 10:30:00 3\n", "2025-01-02 10:30:00"),
    ],
)
def test_the_time_is_found(tmp_path, text, time):
    assert examine(tmp_path / "x.csv", text, timed=True)[1][0].time == time


@pytest.mark.parametrize(
    ("text", "hints", "wanted"),
    [
        ("k,p,q\n1,7,8\n2,8,9\n", {}, "+ 7 8"),
        ("src ip,src port,dst ip,dst port\nh1,80,h2,22\n", {}, "+ h1 h2"),
        ("p q\n1 7 8\n2 8 9\n3 9 4\n", {}, "+ 7 8"),
        ("rye\tbinds\toat\noat\tbinds\tcorn\n", {}, "+ rye oat"),
        ("7 -> 8\n8 -> 9\n", {}, "+ 7 8"),
        ("e 7 8\ne 8 9\n", {}, "+ 7 8"),
        ("0,rye,oat\n1,oat,corn\n", {}, "+ rye oat"),
        ("2025-01-01,rye,oat\n", {}, "+ rye oat"),
        ("900 7 8\n920 8 9\n940 9 7\n", {}, "+ 7 8"),
        ("31000 710 820\n31000 640 950\n31020 730 815\n", {}, "+ 710 820"),
        ("gene1,gene2,source_db,target_db\np53,mdm2,x,y\n", {}, "+ p53 mdm2"),
        ("drug,target,source\naspirin,COX1,x\n", {}, "+ aspirin COX1"),
        ("id,name,parent_id\n7,rye,8\n8,oat,9\n", {}, "+ 7 8"),
        ("user,friend,from,to\n7,8,2019,2020\n8,9,2021,2022\n", {}, "+ 7 8"),
        ("".join(f"{i} {i % 5} {(i + 2) % 5}\n" for i in range(12)), {}, "+ 0 2"),
        ("7 8 +1\n8 9 +1\n7 8 -1\n", {}, "- 7 8"),
        ("a,b,+\nb,c,+\na,b,-\n", {}, "- a b"),
        ("u,v,weight\n7,8,5\n", {"timed": True}, "+ 7 8"),
        ("u,v,created,updated\n7,8,5,6\n", {"timed": True}, "+ 7 8"),
    ],
)
def test_what_is_unclear_is_refused_with_an_option_that_works(tmp_path, text, hints, wanted):
    with pytest.raises(InputError, match=r"line 1: .*--columns") as refusal:
        read(tmp_path / "x.csv", text, **hints)
    offered = re.findall(r"--columns ('[^']*'|\S+)", str(refusal.value))
    readings = [
        read(tmp_path / "x.csv", text, columns=shlex.split(x)[0], **hints)[1] for x in offered
    ]
    assert any(wanted in records for records in readings)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("u,v\n7,8\n#REF!,9\n", "line 3: '#REF!' is a spreadsheet's error"),
        ("u,v\n7,8\n8,NA\n", "line 3: the other nodes are numbers"),
        ("u,v\n7,8\nTotal,8\n", "line 3: the other nodes are numbers"),
        ("u,v\n7,8\n,9\n", "line 3: expected two nodes"),
        ("u,v\n4.41235E+11,8\n", "line 2: .* has rounded"),
        ("from,to,km\nRome,Bari,4\nAmes, IA,Reno,9\n", "line 3: .*holds the delimiter"),
        ("t source target w\n1 a b 2\nc d 2\n", "line 3: expected two nodes among 4 cells"),
        ('a,b,x\nb,c,"y\nc,d,z\n', "line 2: a quotation mark is not closed"),
        ('a,b,"x\nb,c,y\nc,d,"z\n', "line 1: a quotation mark is not closed"),
        ('a,"b\nb,c"\nc,d\n', "line 1: .* has a line break"),
        ("op,u,v\nadd,a,b\nremove,a,b\nmove,a,c\n", "line 4: an operation is"),
        ("op,u,v\n1,a,b\n0,a,b\n", "0 inserts in some formats"),
        ("Id,Label\n1,rye\n2,oat\n", "cannot tell which two columns"),
        ("rye;oat;corn\noat;corn\n", "line 1: .*--format adjacency-list"),
        ("rye: oat\noat: corn\n", "adjacency list"),
        ("4,5\n4,5,6\n6,7,8,9\n", "line 2: .*--format hyperedge-list"),
        ("4,5,,\n4,5,6,\n6,7,8,9\n", "line 2: .*--format hyperedge-list"),
        (",a,b,c\na,0,2,0\nb,2,0,5\nc,0,5,0\n", "adjacency matrix"),
        (",0,1,2\n0,0.0,1.0,0.0\n1,1.0,0.0,1.0\n2,0.0,1.0,0.0\n", "adjacency matrix"),
        ("0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
        ("0,3,4\n3,0,5\n4,5,0\n", "adjacency matrix"),
        ("1,0,1,0,0\n0,1,1,0,1\n", "incidence matrix"),
        ("('a', 'b')\n('b', 'c')\n", "brackets"),
        ("a 2\nb {}\nc {}\n", "multiline adjacency list"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_line(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / "x.csv", text)


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("x.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", "Git LFS"),
        ("x.csv", "<!DOCTYPE html>\n<html lang=en>\n", "web page"),
        ("x", "// drawn\nstrict digraph G {\n a -> b\n}\n", "DOT"),
        ("x", "1 rye\n2 oat\n#\n1 2\n", "line 3: this looks like TGF"),
        ("x.sif", "a pp b\n", "SIF"),
        ("x", "[[7, 8],\n [8, 9]]", "JSON"),
        ("x", '["a", "b"]\n["b", "c"]\n', "JSON"),
        ("x", '{"nodes": [], "links": []}', "JSON"),
        ("x", "c sat\np cnf 2 1\n1 -2 0\n", "CNF"),
        ("x", "DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("x", '<?xml version="1.0"?>\n<graph id="g"/>', "XML"),
        ("x.lgl", "# a\nb 1.0\n", "LGL"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, name, text, kind):
    with pytest.raises(InputError, match=kind):
        read(tmp_path / name, text)


LONG = "".join(f"{i + 5},{i + 7}\n" for i in range(1200))


def test_rows_beyond_the_sample_are_held_to_it(tmp_path):
    assert edges(tmp_path, f"{LONG}7,12B\n")[-1] == ("7", "12B")
    assert "line 1201: '12B' is read as a node" in notes(tmp_path, f"{LONG}7,12B\n")
    assert edges(tmp_path, f"from,to\n{LONG}7,hub\n")[-1] == ("7", "hub")
    assert edges(tmp_path, f"from,to\n{LONG}7,9 # the last\n")[-1] == ("7", "9")
    assert "line 1201: the row has 4 cells" in notes(tmp_path, f"{LONG}7,8,9,4\n")
    for footer in ("exported,today", "source,target", "7;8"):
        with pytest.raises(InputError, match="line 1201"):
            edges(tmp_path, LONG + footer)


def test_one_number_in_two_spellings(tmp_path):
    floats = f"{LONG}7.0,5\n5.000e+00,99999.0\n"
    assert edges(tmp_path, floats)[-2:] == [("7", "5"), ("5", "99999.0")]
    assert "'5' and '5.000e+00' are read as one node" in notes(tmp_path, floats)
    for name, text in [("x.csv", "7,007\n"), ("x.csv", "1,1.0\n1.0,1.1\n"), ("x", "+ 1 1.0\n")]:
        assert len(set(edges(tmp_path, text, name)[0])) == 2
        assert "are read as two nodes" in notes(tmp_path, text, name)
    assert edges(tmp_path, "1e+05,1e5\n100000,7\n") == [("100000", "1e5"), ("100000", "7")]
    assert (edges(tmp_path, "1.0,2.0\n"), notes(tmp_path, "1.0,2.0\n")) == ([("1.0", "2.0")], "")


def test_a_row_that_could_be_a_comment_or_an_edge_is_pointed_out(tmp_path):
    assert "line 2, '#b c', is read as a comment" in notes(tmp_path, "a b\n#b c\nc a\n")
    assert "line 2, '#d,c', is read as an edge" in notes(tmp_path, "a,b\n#d,c\nc,a\n")
    assert edges(tmp_path, 'a b\n"#b" c\nc a\n')[1] == ("#b", "c")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("from,to\nrye,NULL\n", "'NULL' is read as a node"),
        ("from,to,action\nrye,oat,like\n", "column 3 (action) has no add or remove"),
        ('a\tb\t"hi\nb\tc\tso\nc\td\tbye"\n', "line 1: a quoted cell runs on"),
        ("from,to\nrye,oat\nSource,Target\n", "'Source,Target' is read as an edge"),
        ("hero,comic\nrye,oat\n", "line 1 is read as an edge"),
    ],
)
def test_a_doubt_is_a_note(tmp_path, text, note):
    assert note in notes(tmp_path, text)


def test_sif_is_read_only_with_one_target_a_line(tmp_path):
    assert edges(tmp_path, "a pp b\n", "x.sif", columns="1,3") == [("a", "b")]
    with pytest.raises(InputError, match="line 2: a line of SIF"):
        edges(tmp_path, "a pp b\na pp c d\n", "x.sif", columns="1,3")


def test_what_the_user_says_overrules_every_guess(tmp_path):
    text = "one:two:three:op\na:b:c:remove\n"
    assert read(tmp_path / "x", text, delimiter=":", columns="THREE,1")[1] == ["- c a"]
    assert read(tmp_path / "x", text, delimiter=":", columns="two,three,op=")[1] == ["+ b c"]
    assert read(tmp_path / "x", "7::8::5\n", delimiter="::")[1] == ["+ 7 8"]
    assert read(tmp_path / "x", "from,to\n7,8\n", columns="1,2,header=no")[1][0] == "+ from to"
    assert read(tmp_path / "x", "a;b;c\nb;c\n", "adjacency-list")[1] == ["+ a b", "+ a c", "+ b c"]
    assert read(tmp_path / "x", "a #b c\nd\n", "hyperedge-list")[1] == ["+ a #b c", "+ d"]


@pytest.mark.parametrize(
    ("text", "hints", "complaint"),
    [
        ("u,v\n", {"columns": "u"}, "takes the two columns"),
        ("u,v\n", {"columns": "u,v,when=t"}, "not 'when=t'"),
        ("u,v\n", {"columns": "u,1"}, "one column twice"),
        ("u,v\n7,8\n", {"columns": "0,1"}, "no column 0; they go from 1 to 2"),
        ("u,v\n7,8\n", {"columns": "u,w"}, "the first row is 'u', 'v'"),
        ("u,v\n", {"delimiter": "ab"}, "takes punctuation"),
        ("p td 2 1\n1 2\n", {"columns": "1,2"}, "does not apply to pace-gr"),
    ],
)
def test_a_wrong_option_is_explained(tmp_path, text, hints, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / "x", text, **hints)


LABELS = st.text("xyé19 ,;|#%\"'(", min_size=1, max_size=6).map(lambda text: f"n{text}".strip())


@settings(max_examples=300)
@given(
    st.lists(st.tuples(LABELS, LABELS, st.text('x1 ,;|#"\n', max_size=6)), min_size=1, max_size=6),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.permutations(range(3)),
)
def test_what_a_csv_writer_writes_is_read_back_or_remarked_on(
    tmp_path_factory, rows, delimiter, quoting, order
):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
    writer.writerows([row[i] for i in order] for row in [("source", "target", "note"), *rows])
    _, records, source = examine(tmp_path_factory.getbasetemp() / "x.csv", text.getvalue())
    is_remarked = any("read as a comment" in note for note in source.notes)
    assert is_remarked or [x.nodes for x in records] == [row[:2] for row in rows]
