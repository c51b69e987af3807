"""What the analysis needs to know of a resolved case."""

import tomllib
from typing import Any

import xarray as xr

from sotto.error import InputError
from sotto.layout import AXES


def case_of(snapshots: xr.Dataset) -> dict[str, Any]:
    if "case" not in snapshots.attrs:
        raise InputError("the dataset has no attribute 'case'; expected one of sotto's snapshots")
    return tomllib.loads(snapshots.attrs["case"])


def walled_axes(case: dict[str, Any]) -> list[str]:
    return [axis for axis in AXES if f"{axis}_low" in case.get("boundary", {})]
