import bz2
import gzip
import io
import tarfile
import zipfile

import pytest

from dyncover import InputError
from dyncover.streams.readers.unpacking import zstd
from support import examine, read

GRAPH = b"% sym unweighted\n1 2\n2 3\n"
READ = ("konect", ["+ 1 2", "+ 2 3"])
KONECT = {"g/README.g": b"About g", "g/meta.g": b"code: G", "g/ent.g.name": b"a", "g/out.g": GRAPH}


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


def tarred(members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


PACKED = {
    "zstd": zstd.compress(GRAPH),
    "zstd frames": zstd.compress(GRAPH[:19]) + zstd.compress(GRAPH[19:]),
    "tar": tarred(KONECT),
    "tar.bz2": bz2.compress(tarred(KONECT)),
    "tar.gz": gzip.compress(tarred({f"./{name}": x for name, x in KONECT.items()}), mtime=0),
    "tar.zst": zstd.compress(tarred(KONECT)),
    "zip": zipped({"g.txt": GRAPH, "__MACOSX/._g.txt": b"\0", "readme.html": b"<html>"}),
    "zip of several": zipped({"knowledge.txt": b"", "g_edge_labels.txt": b"", "links.txt": GRAPH}),
    "gz in zip": zipped({"g.txt.gz": gzip.compress(GRAPH, mtime=0)}),
}


@pytest.mark.parametrize("kind", PACKED)
def test_the_graph_is_found_inside(tmp_path, kind):
    assert read(tmp_path / "x", PACKED[kind]) == READ
    assert [path.name for path in tmp_path.iterdir()] == ["x"]


@pytest.mark.parametrize("kind", sorted(PACKED.keys() - {"zstd frames", "tar"}))
def test_a_download_that_was_cut_short_never_passes_for_whole(tmp_path, kind):
    for size in range(24, len(PACKED[kind]), 3):
        with pytest.raises(InputError, match="damaged"):
            read(tmp_path / "x", PACKED[kind][:size])


def test_a_tar_file_cut_inside_its_graph(tmp_path):
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path / "x", tarred({"out.g": GRAPH})[: 512 + len(GRAPH) - 4])


def test_the_member_gives_its_name_and_the_others_are_mentioned(tmp_path):
    members = {"d/d_edges.csv": b"id_1,id_2\n4,5\n", "d/d_target.csv": b"id,target\n4,0\n"}
    _, records, source = examine(tmp_path / "d.zip", zipped(members))
    assert ([*map(str, records)], source.name[-19:]) == (["+ 4 5"], "d.zip:d/d_edges.csv")
    assert "the archive's other files are not read: d/d_target.csv" in source.notes
    assert read(tmp_path / "x.zip", zipped({"a.seq": b"1 4 5\n"})) == ("dyngraph-seq", ["+ 4 5"])


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (zipped({"0.edges": b"", "1.edges": b""}), r"2 files that may be the graph \(0.edges, 1.e"),
        (tarred({"README": b""}), "no data file"),
        (zipped({}), "no data file"),
        (zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""}), "spreadsheet"),
        (zipped({"g.csv": b"a,b\nc\n"}), "x:g.csv, line 2"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\x80\x04\x95", "pickle"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_unpacked_is_explained(tmp_path, content, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / "x", content)
