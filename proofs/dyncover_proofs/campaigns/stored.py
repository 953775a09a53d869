"""Reading and writing the JSON files that users keep. Each names its format and version."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from dyncover.errors import FileError
from dyncover.streams.files import write_text
from dyncover_spec.errors import InputError

T = TypeVar("T")


def save(path: Path, format: str, version: int, content: dict[str, Any]) -> None:
    """A long list gets a line for each item, so that the file can be read and compared by eye."""
    entries = []
    for key, value in {"format": format, "version": version, **content}.items():
        text = json.dumps(value)
        if isinstance(value, list) and len(text) > 80:
            text = "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
        entries.append(f'  "{key}": {text}')
    write_text(path, "{\n" + ",\n".join(entries) + "\n}\n")


@contextmanager
def loading(path: Path, format: str, version: int) -> Iterator[dict[str, Any]]:
    """The file's content. Whatever goes wrong in taking it apart is the file's fault."""
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise FileError(path, f"cannot read: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise FileError(path, f"this is not JSON: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError):
        raise FileError(path, "this is not JSON") from None
    if not isinstance(content, dict) or content.get("format") != format:
        raise FileError(path, f'this is not a {format} file: it lacks "format": "{format}"')
    if content.get("version") != version:
        raise FileError(
            path, f"this release reads version {version}, not {content.get('version')!r}"
        )
    try:
        yield content
    except FileError:
        raise
    except InputError as error:
        raise FileError(path, str(error)) from None
    except KeyError as error:
        raise FileError(path, f"the key {error} is missing") from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        raise FileError(path, f"the content is damaged: {error}") from None


def typed(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
        raise InputError(f"{what} must be of type {kind.__name__}, not {json.dumps(value)[:40]}")
    return value


def label(value: object, what: str) -> str | int:
    return value if isinstance(value, str) else typed(value, int, f"{what}, unless a string,")
