"""Optional dependencies."""

import importlib
from typing import Any

from dyncover_spec.errors import InputError


class MissingExtraError(InputError):
    pass


def require_extra(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        advice = f'in a clone of dyncover, run: pip install ".[{extra}]"'
        raise MissingExtraError(f"{purpose} needs the package {module}; {advice}") from None
