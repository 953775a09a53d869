"""What a program can see of dyncover, as plain data that two releases can be compared by."""

import enum
import importlib
import inspect
import json
import shlex
import shutil
from contextlib import contextmanager

PAPERS = ("bch", "bhn", "bhi", "bmatching", "bk", "bhi15")
MODULES = [
    "dyncover",
    *(f"dyncover.{name}" for name in ("graphs", "testing", "levels", "choices", *PAPERS)),
    *(f"dyncover_spec.{name}" for name in ("statements", "events", "monitor", "readings")),
    *(f"dyncover_spec.{paper}.views" for paper in ("bch", "bhn")),
    *(f"dyncover_spec.{paper}.parameters" for paper in ("bch", "bhn", "bhi", "bmatching")),
]
# The keys of these objects name clauses, branches and unknowns: they are data, not schema.
_TABLES = ("premises", "reached", "outside_parameters", "values", "counter_model", "too_large")
_KINDS = {dict: "object", list: "array", str: "string", int: "integer", bool: "boolean"}
# Answers that only a wrong result could change.
_ANSWERS = ("algorithm", "reading", "edges", "skipped", "labelled_states", "reproduced", "halted")


def names_in(module_name):
    """The module's own public names, each with its arguments, fields or members."""
    module = importlib.import_module(module_name)
    own = [
        name
        for name, item in vars(module).items()
        if not name.startswith("_")
        and (type(item).__name__ == "Moment" or _is_defined_in(item, module_name))
    ]
    return {name: parts_of(getattr(module, name)) for name in getattr(module, "__all__", own)}


def _is_defined_in(item, module_name):
    return (inspect.isclass(item) or inspect.isfunction(item)) and item.__module__ == module_name


def parts_of(item):
    """An optional argument ends in "=", and a keyword-only one starts with "*"."""
    if inspect.isclass(item) and issubclass(item, enum.Enum):
        return [f"*{member.name}:{member.value}=" for member in item]
    try:
        arguments = inspect.signature(item).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (x.kind in (x.KEYWORD_ONLY, x.VAR_KEYWORD))
        + x.name
        + "=" * (x.default is not x.empty or x.kind in (x.VAR_POSITIONAL, x.VAR_KEYWORD))
        for x in arguments
    ]


def flags():
    import typer.main

    from dyncover_cli.main import app

    commands = typer.main.get_command(app).commands
    return {
        name: sorted(flag for x in command.params for flag in x.opts if flag.startswith("-"))
        for name, command in commands.items()
    }


def identifiers():
    """What `explain`, `prove`, `--goal` and stored witnesses name."""
    from dyncover_spec.catalogue import statement_ids
    from dyncover_spec.statements import MOMENTS, sightings_of

    clauses = [clause.key for moment in MOMENTS for clause in moment.clauses]
    others = [name for paper in PAPERS for name in (*statement_ids(paper), *sightings_of(paper))]
    return sorted(clauses + others)


def keys_in(value, path=""):
    """Every key of a JSON value, as its path and its type."""
    found = set() if value is None or not path else {f"{path}: {_KINDS.get(type(value), 'number')}"}
    if isinstance(value, list):
        found.update(*(keys_in(item, f"{path}[]") for item in value))
    elif isinstance(value, dict) and not path.endswith(_TABLES):
        for key, item in value.items():
            found |= {f"{path}.{key}"} if item is None else keys_in(item, f"{path}.{key}")
    return found


def commands_in(folder):
    lines = (folder / "commands.txt").read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


@contextmanager
def local_cluster():
    import distributed

    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    ) as cluster:
        yield cluster.scheduler_address


def observe(command, release, folder, run):
    """Run a command beside a copy of the release's files. `run` gives its exit code and output."""
    shutil.copytree(release, folder, dirs_exist_ok=True)
    before = set(folder.iterdir())
    if "CLUSTER" in command:
        with local_cluster() as address:
            code, printed = run(shlex.split(command.replace("CLUSTER", address)))
    else:
        code, printed = run(shlex.split(command))
    content = json.loads(printed) if "--json" in command and code != 2 else {}
    keys, written = keys_in(content), sorted(set(folder.iterdir()) - before)
    for path in written:
        for file in (path / "ledger.json", path / "manifest.json"):
            keys |= keys_in(json.loads(file.read_text()), file.name) if file.exists() else set()
    answers = _ANSWERS if content.get("complete", True) else ()
    return {
        "code": code,
        "answers": {key: content[key] for key in answers if key in content},
        "keys": sorted(keys),
        "writes": [path.name for path in written],
    }
