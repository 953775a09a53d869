"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Algorithm = Annotated[
    str, Argument(metavar="ALGORITHM", help="bch, bhn, bhi, bmatching, bk or bhi15.")
]
InputFile = Annotated[
    str, Argument(metavar="FILE", help="May be compressed, or - for standard input.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
JUnit = Annotated[Path | None, Option(metavar="FILE", help="Also write the result as JUnit XML.")]
Reading = Annotated[
    str | None,
    Option(metavar="printed|repaired", help="The paper to the letter, or repaired (the default)."),
]
Preset = Annotated[str | None, Option(metavar="paper|small", help="A set of constants.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="Set a constant exactly, as in beta=7/2."),
]
Report = Annotated[
    Path | None, Option(metavar="FILE.html", help="Write a page that opens from disk.")
]
Plugin = Annotated[
    Path | None,
    Option(metavar="FILE.py", help="Run this file of yours, for its subclass or predicates."),
]
WitnessOut = Annotated[Path | None, Option(metavar="FILE", help="Where to write the witness.")]
Jobs = Annotated[int, Option(min=1, max=256, help="Worker processes.")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask cluster.")
]
Memory = Annotated[
    int | None, Option(min=1, metavar="MB", help="Stop when the main process has used this much.")
]
Checkpoint = Annotated[
    Path | None, Option(metavar="FILE", help="Save progress here, and resume from it.")
]
Format = Annotated[str | None, Option(help="The file's format, if it is not to be detected.")]
Encoding = Annotated[str | None, Option(help="The file's encoding, if it is not UTF-8 or UTF-16.")]
Strict = Annotated[
    bool, Option("--strict", help="Refuse repeated edges, self loops and absent edges.")
]
KeepLoops = Annotated[bool, Option("--keep-loops", help="Read a self loop as a one-node edge.")]
Minimal = Annotated[bool, Option("--minimal", help="Drop redundant nodes from the final cover.")]
Window = Annotated[
    str | None, Option(metavar="TIME", help="Delete each edge this long after it was last seen.")
]
