"""Text formats that are not read. Each is known by sight, so that it cannot pass for a table."""

import json
import re

from dyncover.streams.readers.source import Source

_CONVERT = "save it as GraphML or as an edge list"
_C_COMMENTS = r"(?:\s|/\*[\s\S]*?\*/|(?://|#).*\n)*+"
_DOT = rf"(?i){_C_COMMENTS}(strict\s+)?(di)?graph\b[^\n{{]*\s*\{{(?![}}'])"
_BY_START = {
    r"version https://git-lfs\.": "a Git LFS pointer, not the data; run `git lfs pull`",
    r"/annex/objects/": "a git-annex pointer, not the data; run `git annex get`",
    r"(?i)<!doctype html|<html[\s>]": "a web page, not the data; download the raw file",
    r"<\?xml": f"XML, though neither GraphML nor GEXF; {_CONVERT}",
    _DOT: f"Graphviz DOT; {_CONVERT}",
    r"(?i)dl[\s,]+n[rcm]?\s*=": f"UCINET DL; {_CONVERT}",
    r"(?:#.*\n)*+LEDA\.GRAPH": f"LEDA; {_CONVERT}",
    r"\(tlp ": f"Tulip TLP; {_CONVERT}",
    r"nodedef>": f"GDF; {_CONVERT}",
    r">>(di)?(graph|sparse)6<<": f"graph6; {_CONVERT}",
    r"(?i)33D32945|SECTION (graph|comment)\s*\n": f"SteinLib STP; {_CONVERT}",
    r"NAME ?:.*\n(COMMENT|TYPE) ?:": f"TSPLIB; {_CONVERT}",
    r"(?:c.*\n)*+p w?cnf \d": "a formula in DIMACS CNF, not a graph",
    r"@prefix |@base ": f"RDF Turtle; {_CONVERT}",
    r"(?i)(?:%.*\n|\s)*+@relation ": "ARFF; save it as CSV",
}
_BY_NAME = {
    ".tgf": "TGF",
    ".lgl": "LGL",
    ".g6": "graph6",
    ".s6": "sparse6",
    ".yaml": "YAML",
    ".yml": "YAML",
}


def refuse_foreign(source: Source) -> None:
    for pattern, what in _BY_START.items():
        if re.match(pattern, source.start):
            raise source.error(f"this looks like {what}", 1)
    if _is_json(source.start):
        advice = "a witness goes to `replay` and an event log to `check`"
        raise source.error(
            f"this looks like JSON, though not HIF; for a graph, {_CONVERT}; {advice}", 1
        )
    for ending, name in _BY_NAME.items():
        if source.file_name.endswith(ending):
            raise source.error(f"by its name this is {name}; {_CONVERT}, or pass --format")
    if line := _tgf_divider(source):
        raise source.error(
            f"this looks like TGF; keep the lines below this one, or {_CONVERT}", line
        )


def _is_json(start: str) -> bool:
    if re.match(r"\{|\[\s*(\{|\[[^\n]*\],|\[\s*\n|$)", start):
        return True
    try:
        return isinstance(json.loads(start.partition("\n")[0].rstrip(", ")), list)
    except (ValueError, RecursionError):
        return False


def _tgf_divider(source: Source) -> int | None:
    """TGF lists each node once, then has a line with only `#`, and then edges between those."""
    ids, labels, divider = set[str](), set[str](), None
    for number, line in source.lines():
        words = line.split()
        if divider and words:
            return (
                divider if len(words) >= 2 and ids >= set(words[:2]) and not labels & ids else None
            )
        if words == ["#"] and ids:
            divider = number
        elif words and (words[0] in ids or words[0].startswith("#") or not words[0].isalnum()):
            return None
        else:
            ids.update(words[:1])
            labels.update(x for x in words[1:2] if x != words[0])
            if words[1:2] and words[1] in ids and words[1] != words[0]:
                return None
    return None
