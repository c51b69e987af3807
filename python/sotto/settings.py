"""Turns Python's values into the text of a case file, or of the command's `--set`."""

import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sotto.error import InputError


def case_text(case: Mapping[str, Any]) -> str:
    """A key may be dotted, as in "physics.mach"."""
    return "".join(f"{key} = {_toml(key, value)}\n" for key, value in _leaves(case))


def overrides(changes: Mapping[str, Any]) -> list[str]:
    """A text is passed as it stands, so it means what it does after `--set`."""
    if not isinstance(changes, Mapping):
        raise InputError(
            f"the changes must be a dictionary such as {{'physics.mach': 0.1}}, not {changes!r}"
        )
    return [
        f"{key}={value if isinstance(value, str) else _toml(key, value)}"
        for key, value in _leaves(changes)
    ]


def _leaves(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """An empty table is a leaf, since it makes a wall."""
    for key, value in table.items():
        if isinstance(value, Mapping) and value:
            yield from _leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _toml(key: str, value: Any) -> str:
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        pairs = (f"{name} = {_toml(key, item)}" for name, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(_toml(key, item) for item in value)}]"
    if isinstance(value, bool | int | float):
        return repr(value).lower()
    raise InputError(f"{key}: expected a number, a text or a list of them, not {value!r}")
